import { rest, GOOGLEAPIS } from '../../../../scripts/vendors/google-readers';

export default { packages: { [GOOGLEAPIS]: rest('oauth2/v2', 'iamcredentials/v1') } };

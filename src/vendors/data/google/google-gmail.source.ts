import { rest, GOOGLEAPIS } from '../../../../scripts/vendors/google-readers';

export default { packages: { [GOOGLEAPIS]: rest('gmail/v1') } };

import { rest, GOOGLEAPIS } from '../../../../scripts/vendors/google-readers';

export default { packages: { [GOOGLEAPIS]: rest('drive/v2', 'drive/v3') } };

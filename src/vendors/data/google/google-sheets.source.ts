import { rest, GOOGLEAPIS } from '../../../../scripts/vendors/google-readers';

export default { packages: { [GOOGLEAPIS]: rest('sheets/v4') } };

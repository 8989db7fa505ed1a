import { readActions } from '../../../../scripts/vendors/aws-readers';

export default { packages: { '@aws-sdk/client-cognito-identity-provider@3.1178.0': readActions } };

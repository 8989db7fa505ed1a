import { readActions } from '../../../../scripts/vendors/aws-readers';

export default { packages: { '@aws-sdk/client-secrets-manager@3.1189.0': readActions } };

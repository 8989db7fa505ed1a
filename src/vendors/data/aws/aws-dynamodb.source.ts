import { readActions } from '../../../../scripts/vendors/aws-readers';

export default { packages: { '@aws-sdk/client-dynamodb@3.1189.0': readActions } };

import { readActions } from '../../../../scripts/vendors/aws-readers';

export default { packages: { '@aws-sdk/client-dynamodb-streams@3.1141.0': readActions } };

import { readActions } from '../../../../scripts/vendors/aws-readers';

export default { packages: { '@aws-sdk/client-kinesis@3.1186.0': readActions } };

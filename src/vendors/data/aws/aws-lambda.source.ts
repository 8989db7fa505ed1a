import { readRoutes } from '../../../../scripts/vendors/aws-readers';

export default { packages: { '@aws-sdk/client-lambda@3.1184.0': readRoutes } };

import { readRoutes } from '../../../../scripts/vendors/aws-readers';

export default {
  packages: {
    '@aws-sdk/client-bedrock-runtime@3.1194.0': readRoutes,
    '@aws-sdk/client-bedrock@3.1184.0': readRoutes,
    '@aws-sdk/client-bedrock-agent@3.1138.0': readRoutes,
    '@aws-sdk/client-bedrock-agent-runtime@3.1178.0': readRoutes,
  },
};

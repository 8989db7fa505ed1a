import { readRoutes } from '../../../../scripts/vendors/aws-readers';

export default {
  packages: { '@aws-sdk/client-sso@3.1190.0': readRoutes, '@aws-sdk/client-sso-oidc@3.1178.0': readRoutes },
};

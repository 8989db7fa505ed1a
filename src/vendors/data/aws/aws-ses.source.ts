import { readActions, readRoutes } from '../../../../scripts/vendors/aws-readers';

export default {
  packages: { '@aws-sdk/client-sesv2@3.1193.0': readRoutes, '@aws-sdk/client-ses@3.1179.0': readActions },
};

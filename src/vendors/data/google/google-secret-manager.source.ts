import {
  restOfAnyVersion,
  readProtos,
  SHARED_SERVICES,
  GOOGLEAPIS,
} from '../../../../scripts/vendors/google-readers';

export default {
  packages: {
    [GOOGLEAPIS]: restOfAnyVersion('secretmanager/v1', 'secretmanager/v1beta2'),
    '@google-cloud/secret-manager@6.3.0': readProtos,
  },
  written: SHARED_SERVICES,
};

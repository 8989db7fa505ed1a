import {
  restOfAnyVersion,
  readProtos,
  SHARED_SERVICES,
  GOOGLEAPIS,
} from '../../../../scripts/vendors/google-readers';

export default {
  packages: {
    [GOOGLEAPIS]: restOfAnyVersion('aiplatform/v1', 'aiplatform/v1beta1'),
    '@google-cloud/aiplatform@6.11.0': readProtos,
  },
  written: SHARED_SERVICES,
};

import {
  restOfAnyVersion,
  readProtos,
  SHARED_SERVICES,
  GOOGLEAPIS,
} from '../../../../scripts/vendors/google-readers';

export default {
  packages: {
    [GOOGLEAPIS]: restOfAnyVersion('firestore/v1', 'firestore/v1beta1'),
    '@google-cloud/firestore-api@0.2.0': readProtos,
  },
  written: SHARED_SERVICES,
};

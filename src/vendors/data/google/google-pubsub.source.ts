import {
  restOfAnyVersion,
  readProtos,
  SHARED_SERVICES,
  GOOGLEAPIS,
} from '../../../../scripts/vendors/google-readers';

export default {
  packages: { [GOOGLEAPIS]: restOfAnyVersion('pubsub/v1'), '@google-cloud/pubsub@5.3.1': readProtos },
  written: SHARED_SERVICES,
};

import { MARKED_PATH, markedPath } from '../../../scripts/vendors/layouts';

export default {
  packages: {
    '@upstash/qstash@2.12.1': {
      files: /^chunk-\w+\.mjs$/,
      call: MARKED_PATH,
      rewrite: (code: string) =>
        code.replace(/path: \[("v2".*)\]/g, (_, segments: string) => markedPath(segments)),
    },
  },
  // A destination is a whole URL.
  written: `
  /v2/(publish|trigger|schedules|enqueue/{})/{+} /v2/(logs|keys|keys/rotate|flowControl|batch/trigger)
  /v2/(notify|wait|waiters)/{+} /v2/workflows/(events|logs|runs|dlq|dlq/{}|dlq/(resume|restart|callback)(|/{}))
  /llm/v1/chat/completions`,
};

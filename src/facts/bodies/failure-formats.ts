// Failures behind a 2xx, each of which the vendor's SDK reports as an error. Only the vendor's own envelope is read,
// and never on a route whose reply is the user's data. docs/privacy.md lists the same.
import type { OutgoingRequest } from '../../capture/call-record';
import type { FailureFormat } from '../../vendors/traits';
import type { Fields, Format } from './format';

const envelope = (routes: RegExp, reply: Fields, more?: Format): Format => ({
  routes,
  reply,
  noEvents: true,
  ...more,
});

/** S3 sends its 200 before it has made a copy, or joined the parts of an upload. */
const isAnsweredEarly = ({ method, header, destination }: OutgoingRequest): boolean =>
  method === 'PUT'
    ? header('x-amz-copy-source') !== undefined
    : method === 'POST' && /[?&]uploadId=/.test(destination.path);

export const FAILURE_FORMATS: Readonly<Record<FailureFormat, readonly Format[]>> = {
  bigquery: [
    envelope(/\/insertAll$/, { 'insertErrors.[]': 'error', 'insertErrors.[].errors.[].reason': 'code' }),
  ],
  // A long upload gets its 200 before it has ended.
  cloudinary: [envelope(/^\/v1_1\//, { error: 'error' }, { onlyPost: true })],
  // On the routes that are left out, `success` tells how a job or the user's script went.
  firecrawl: [
    envelope(
      /^(?!.*\/(?:agent|browser|interact|extract\/))/,
      { success: 'ok', code: 'code' },
      { errorReply: { code: 'errorName' } },
    ),
  ],
  'github-oauth': [envelope(/^\/login\//, { error: 'status' })],
  'google-maps': [envelope(/\/json$/, { status: 'status' })],
  mixpanel: [envelope(/^\/(?:track|engage|groups|import)$/, { status: 'ok' }, { zeroIsFailure: true })],
  posthog: [envelope(/^\/(?:flags|decide)$/, { 'quotaLimited.[]': 'limitedProduct' })],
  s3: [
    envelope(/\/:key$/, {}, { onlyIf: isAnsweredEarly, xmlIsFailure: true, unknownFault: 'server_error' }),
  ],
  slack: [envelope(/^\/api\//, { ok: 'ok', error: 'code' })],
  telegram: [envelope(/^\/bot/, { ok: 'ok', error_code: 'code' })],
  upstash: [
    envelope(/^(?!\/(?:p?subscribe|monitor))/, {
      result: 'payload',
      error: 'redisError',
      '[].error': 'redisError',
    }),
  ],
};

import assert from 'node:assert/strict';
import sinon from 'sinon';
import { JsonScanner } from '../../../src/facts/bodies/json-scanner';
import { useTelemetry } from '../../support/telemetry';
import { useHeardCalls } from './heard-calls';
import { type Answer, json, sse, streamed, useReplyingVendor } from './replying-vendor';

const REDIS = 'POST acme-1.upstash.io';
const FIRECRAWL = 'api.firecrawl.dev/v2';
const FLAGS = 'POST us.i.posthog.com/flags/?v=2';
const INSERT = 'POST bigquery.googleapis.com/bigquery/v2/projects/p/datasets/d/tables/t/insertAll';
const OAUTH = 'POST github.com/login/oauth/access_token';
const data = { error: 'ERR mine', success: false, ok: false, status: 0, quotaLimited: ['feature_flags'] };
const s3Error = { body: [' ', '<?xml version="1.0"?>\n<Error><Code>InternalError</Code></Error>'] };
const LARGE = 'x'.repeat(2 ** 20);

describe("a 200 on which the vendor's SDK may throw", () => {
  const telemetry = useTelemetry();
  const vendor = useReplyingVendor();
  const heard = useHeardCalls();
  afterEach(() => sinon.restore());

  async function call(target: string, answer: Answer) {
    const [method, url] = target.split(' ');
    const headers = url.endsWith('CopyObject') ? { 'x-amz-copy-source': 'photos/b.png' } : undefined;
    await (await fetch(vendor.next(url, answer), { method, headers })).arrayBuffer();
    await telemetry.expectSpans(1);
    return [heard[0].outcome, heard[0].errorType].join(' ').trim();
  }

  const cases: [string, Answer, string][] = [
    [`${REDIS}/pipeline`, json([{ error: 'ERR wrong number of arguments' }]), 'client_error ERR'],
    [
      `${REDIS}/pipeline`,
      json([{ result: LARGE }, { error: `WRONGTYPE ${LARGE}` }]),
      'client_error WRONGTYPE',
    ],
    [`${REDIS}/multi-exec`, json([{ error: 'ZOE has no credit' }]), 'client_error _OTHER'],
    [`${REDIS}/`, json({ error: 'NOSCRIPT No matching script' }), 'client_error NOSCRIPT'],
    [
      `${REDIS}/pipeline`,
      json([
        { result: data, error: null },
        { result: [data], error: '' },
      ]),
      'success',
    ],
    [`${REDIS}/get/key`, json({ result: data }), 'success'],
    [`${REDIS}/get/key`, { body: `$50\r\n\nevent: error\n${sse(data)}` }, 'success'],
    [`${REDIS}/subscribe/news`, streamed(sse(data)), 'success'],
    ['POST qstash.upstash.io/v2/batch', json([data]), 'success'],
    [`POST ${FIRECRAWL}/scrape`, json({ success: false, error: 'It broke' }), 'client_error _OTHER'],
    [
      `POST ${FIRECRAWL}/scrape`,
      json({ success: false, code: 'SCRAPE_DNS_RESOLUTION_ERROR' }),
      'client_error SCRAPE_DNS_RESOLUTION_ERROR',
    ],
    [`GET ${FIRECRAWL}/crawl/1`, json({ success: false }), 'client_error _OTHER'],
    [`POST ${FIRECRAWL}/scrape`, json({ data, success: true }), 'success'],
    [`POST ${FIRECRAWL}/browser/1/execute`, json({ success: false }), 'success'],
    [FLAGS, json({ flags: {}, quotaLimited: ['feature_flags'] }), 'rate_limited quota_limited'],
    [FLAGS, json({ flags: data, quotaLimited: ['recordings'] }), 'success'],
    ['GET us.posthog.com/api/projects/1/feature_flags/2/remote_config', json(data), 'success'],
    ['GET api.mixpanel.com/track?data=e30', { body: '0' }, 'client_error _OTHER'],
    ['POST api.mixpanel.com/engage', json({ status: 0, error: 'token, missing' }), 'client_error _OTHER'],
    ['POST api.mixpanel.com/track', { body: '1' }, 'success'],
    ['POST api.mixpanel.com/track', json({ status: 1, error: null }), 'success'],
    [
      'POST api.cloudinary.com/v1_1/acme/video/upload',
      json({ error: { message: 'Bad file' } }),
      'client_error _OTHER',
    ],
    ['POST api.cloudinary.com/v1_1/acme/video/upload', json({ context: data }), 'success'],
    ['POST api.telegram.org/bot1:a/sendMessage', json({ ok: false, error_code: 429 }), 'rate_limited 429'],
    ['GET api.telegram.org/file/bot1:a/documents/a.json', json(data), 'success'],
    [OAUTH, json({ error: 'bad_verification_code' }), 'client_error bad_verification_code'],
    [OAUTH, json({ error: 'authorization_pending' }), 'success'],
    ['GET raw.githubusercontent.com/a/b/main/a.json', json(data), 'success'],
    [INSERT, json({ insertErrors: [{ index: 0, errors: [{ reason: 'invalid' }] }] }), 'client_error invalid'],
    [INSERT, json({ insertErrors: [] }), 'success'],
    ['PUT photos.s3.amazonaws.com/a.png?x-id=CopyObject', s3Error, 'server_error InternalError'],
    ['POST s3.us-east-1.amazonaws.com/photos/a.png?uploadId=1', s3Error, 'server_error InternalError'],
    ['PUT photos.s3.amazonaws.com/a.png?x-id=CopyObject', { body: '<CopyObjectResult/>' }, 'success'],
    ['GET photos.s3.amazonaws.com/error.xml', s3Error, 'success'],
    [
      'POST photos.s3.amazonaws.com/?delete',
      { body: '<DeleteResult><Error><Code>AccessDenied</Code>' },
      'success',
    ],
  ];
  for (const [target, answer, expected] of cases) {
    it(`is ${expected}: ${target} ${JSON.stringify(answer.body).slice(0, 50)}`, async () =>
      assert.equal(await call(target, answer), expected));
  }

  for (const [target, start] of [
    [`POST ${FIRECRAWL}/scrape`, '{"success":true,"data":"'],
    [`${REDIS}/`, '{"result":"'],
  ]) {
    it(`is read no further than its word of success: ${target}`, async () => {
      const write = sinon.spy(JsonScanner.prototype, 'write');
      assert.equal(await call(target, { body: [start, LARGE, '"}'] }), 'success');
      const bytes = write.args.reduce((sum, [, from, to]) => sum + to - from, 0);
      assert.ok(bytes > 0 && bytes < LARGE.length / 4, `${bytes}`);
    });
  }
});

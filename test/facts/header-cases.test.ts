import assert from 'node:assert/strict';
import https from 'node:https';
import { startHttpsServer } from '../support/server';
import { startTelemetry } from '../support/telemetry';
// The numbers are invented and the expected values model-labelled. An array value is a repeated header.
import replyCases from './header-cases.json';
import quotaCases from './ratelimit-cases.json';

const cases: any[] = [...quotaCases, ...replyCases];

const CLIENTS = {
  'node:https': (url: string) =>
    new Promise((resolve, reject) =>
      https.get(url, (reply) => reply.resume().on('end', resolve)).on('error', reject),
    ),
  fetch: async (url: string) => (await fetch(url, { redirect: 'manual' })).text(),
};

function assertQuota(attributes, prefix: string, expected: any = {}, before: number, after: number) {
  assert.equal(attributes[`${prefix}.limit`], expected.limit);
  assert.equal(attributes[`${prefix}.remaining`], expected.remaining);
  const resetAt = attributes[`${prefix}.reset_at`];
  if (expected.resetInMs === undefined) return assert.equal(resetAt, expected.resetAt);
  const repliedAt = resetAt - expected.resetInMs;
  assert.ok(repliedAt >= before - 5 && repliedAt <= after + 5, `${repliedAt} is not in ${before}..${after}`);
}

for (const [client, get] of Object.entries(CLIENTS)) {
  describe(`a reply's headers through ${client}`, () => {
    let server;
    let telemetry;
    before(async () => {
      server = await startHttpsServer((request, response) => {
        const { status, headers } = cases[Number(request.url!.split('=')[1])];
        response.writeHead(status, headers).end();
      });
      telemetry = startTelemetry('alone', { options: { extraVendors: { example: 'api.example.com' } } });
    });
    after(() => Promise.all([server.close(), telemetry.stop()]));

    for (const [index, { name, host, path = '/', expect }] of cases.entries()) {
      it(name, async () => {
        telemetry.spans.length = 0;
        const before = Date.now();
        await get(`https://${host}:${server.port}${path}?case=${index}`);
        const after = Date.now();
        const [{ attributes }] = await telemetry.expectSpans(1);
        assertQuota(attributes, 'apidepth.ratelimit', expect, before, after);
        assertQuota(attributes, 'apidepth.ratelimit.tokens', expect.tokens, before, after);
        if (expect.outcome) assert.equal(attributes['apidepth.outcome'], expect.outcome);
        if (index < quotaCases.length) return;
        assert.equal(attributes['apidepth.timing.server_ms'], expect.serverMs);
        assert.equal(attributes['apidepth.deprecated'], expect.deprecated);
      });
    }
  });
}

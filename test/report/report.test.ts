import assert from 'node:assert/strict';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { readSavedReport } from '../../src/cli/saved-report';
import { describeTerminal, renderReport } from '../../src/report/text/report';
import { calls, failure, from, madeBy, modelCalls, otherCalls, request, summarize, webhooks } from './calls';

const LONG_TEMPLATE =
  '/2010-04-01/Accounts/:id/SIP/Domains/:id/Auth/Registrations/CredentialListMappings/:id.json';
const busy = summarize([
  ...calls(20, (i) => ({
    outcome: i < 3 ? 'server_error' : i === 3 ? 'timeout' : 'success',
    coldStart: i === 19,
    durationMs: i === 19 ? 900 : 50,
    rateLimit: { requests: { limit: 100, remaining: 42 } },
  })),
  ...calls(1, () => ({ vendor: 'twilio', template: LONG_TEMPLATE, coldStart: true, durationMs: 1234 })),
  madeBy({ route: 'GET /orders/:order', source: 'src/pay.js:41' }),
  ...webhooks(2, () => ({ event: 'push', vendor: 'github' })),
  'api.example.com',
]);
const priced = summarize([
  ...request('POST /chat', modelCalls(2), { source: 'src/chat.js:12' }),
  ...request('POST /chat', []),
  ...from(
    { source: 'src/job.js:3' },
    modelCalls(1, () => ({ vendor: 'anthropic', requestModel: 'claude', costUsd: 2 })),
  ),
  ...modelCalls(3, (i) => ({ requestModel: 'ours', costUsd: undefined, unpriced: i ? 'price' : 'usage' })),
  ...otherCalls('api.acme.co.uk', 2, (i) => i === 0 && failure(404)),
]);
/** With single spaces, so that a test does not depend on the widths of columns. */
const squeezed = (text) => text.replace(/ +/g, ' ').replace(/^ /gm, '');
const plain = (summary, width = 120) => renderReport(summary, { width, colour: false });

describe('the terminal report', () => {
  it('shows each figure of a vendor and of its endpoints', () => {
    const report = plain(busy, 100);
    assert.match(report, /21 calls to 2 vendors in 3 s, 4 failed/);
    const figures = '20 4 50 ms 50 ms 50 ms 5% 42/100';
    assert.ok(
      squeezed(report).includes(
        `stripe ${figures}\nGET /v1/charges/:id ${figures}\n3 server errors, 1 timeout\n`,
      ),
    );
    assert.match(report, /^✗ stripe: 4 of 20 calls/m);
  });

  it('shows the caller, cancellations, the model with its tokens, and webhooks', () => {
    assert.match(plain(busy), /60% of the time, from GET \/orders\/:order at src\/pay.js:41\n/);
    assert.match(plain(busy), /Inbound webhooks\n  github push: 2 received, none failed, p95 50 ms/);
    const report = plain(
      summarize(
        calls(4, (i) => ({
          requestModel: 'gpt-4o',
          tokens: { input: 100, output: 5 },
          streamed: true,
          timing: { ttfbMs: 20, firstChunkMs: 40 },
          outcome: i < 3 ? 'cancelled' : 'success',
          unfinished: i === 0,
        })),
      ),
    );
    assert.match(report, /none failed, 2 cancelled, 1 unfinished\n/);
    assert.match(report, /GET \S+ gpt-4o .*\n +2 cancelled, 1 unfinished, first event in 40 ms\n/);
    assert.match(report, /AI tokens\n[^]*  gpt-4o +400 +20\n/);
  });

  it('gives the status and the code of failures', () => {
    const kinds = [
      failure(404, 'model_not_found'),
      failure(400),
      { outcome: 'network_error', errorType: 'ENOTFOUND' },
    ];
    const report = plain(summarize(calls(4, (i) => kinds[Math.max(0, i - 1)] as any)));
    assert.match(
      report,
      /3 client errors \(2 × 404 model_not_found, 1 × 400\), 1 network error \(ENOTFOUND\)/,
    );
  });

  it('gives the cost by vendor, model, route and line, the costliest first, and says what it lacks', () => {
    const report = squeezed(plain({ ...priced, pricesDate: '2029-12-01' }, 200));
    assert.equal(
      /Estimated[^]*include_usage.\n/.exec(report)?.[0],
      `Estimated AI cost: $2.01 + 3 unpriced
vendor / model cost unpriced tokens in cached tokens out
anthropic $2.00 – 1,200 83% 300
claude $2.00 – 1,200 83% 300
openai $0.0095 3 6,000 83% 1,500
gpt-4o $0.0095 – 2,400 83% 600
ours – 3 3,600 83% 900
by route, for the calls that have one
POST /chat $0.0095 – 2,400 83% 600
by calling line, for the calls that have one
src/job.js:3 $2.00 – 1,200 83% 300
src/chat.js:12 $0.0095 – 2,400 83% 600
Costs are estimates, with the list prices of 2029-12-01.
The total lacks 2 calls to a model whose price is not known: add it to the option "prices".
The total lacks 1 call whose reply gave no token counts: for a stream, set stream_options.include_usage.
`,
    );
  });

  it('sums the models that it has no room for', () => {
    const report = plain(summarize(modelCalls(14, (i) => ({ requestModel: `m${i}`, costUsd: i + 1 }))));
    assert.match(squeezed(report), /\nm13 \$14.00 [^]*\nm4 \$5.00 .*\n4 more models \$10.00 4,800 /);
  });

  it("gives each route's average request, and other hosts a table of their own", () => {
    const report = squeezed(plain(priced));
    assert.match(
      report,
      /\nroute requests calls waiting tokens cost\nPOST \/chat 2 1 50 ms 1,500 \$0.00475\n/,
    );
    assert.match(report, /6 calls to 2 vendors in 1 s, none failed/);
    assert.match(
      report,
      /\napi.acme.co.uk 2 1 50 ms .*\nGET .* 1 client error \(404\)\n.*VENDORS=acme=api.acme.co.uk/,
    );
  });

  it('has no section that a run gives nothing for', () => {
    assert.doesNotMatch(plain(summarize(calls(3))), /cost|tokens|route|hosts|quota/i);
  });

  it('marks a finding that the baseline has too', () => {
    const findings = busy.findings.map((finding) => ({ ...finding, known: true }));
    assert.match(plain({ ...busy, findings }), /^✗ stripe \(known\): 4 of 20 calls/m);
  });

  for (const release of ['0.1.0', '0.2.0']) {
    it(`shows what ${release} has saved`, () => {
      const saved = readSavedReport(join(__dirname, `../cli/saved/${release}.json`));
      const report = plain(saved);
      assert.match(report, /POST \/v1\/payment_intents +11 +3 [^]*✗ github: /);
      assert.doesNotMatch(report, /undefined|NaN|\$/);
    });
  }

  it('marks the latency of calls that were all cold starts', () => {
    assert.match(plain(busy), /^twilio +1 +0 +\*1.23 s +\*1.23 s +\*1.23 s +100% +–$/m);
    assert.match(plain(busy), /except at \*/);
    assert.doesNotMatch(plain(summarize(calls(3))), /\*/);
  });

  it('fits every width, in colour too, and cuts nothing', () => {
    for (let width = 20; width <= 220; width++) {
      const report = plain(busy, width);
      assert.equal(stripVTControlCharacters(renderReport(busy, { width, colour: true })), report);
      for (const line of report.split('\n')) assert.ok(line.length <= width, `${width}: ${line}`);
      for (const line of plain(priced, width).split('\n'))
        assert.ok(line.length <= width, `${width}: ${line}`);
      const unbroken = report.replace(/\s/g, '');
      for (const text of [LONG_TEMPLATE, '42/100', '1timeout'])
        assert.ok(unbroken.includes(text), `${width}: ${text}`);
    }
  });

  it('counts a wide character as two cells', () => {
    const lines = plain(summarize(calls(1, () => ({ vendor: '決済' })))).split('\n');
    const lengthOf = (start) => lines.find((line) => line.startsWith(start))!.length;
    assert.equal(lengthOf('決済'), lengthOf('vendor') - 2);
  });

  it('says how many endpoints it leaves out, and keeps those that fail', () => {
    const report = plain(
      summarize(calls(30, (i) => ({ template: `/e${i}`, outcome: i === 29 ? 'timeout' : 'success' }))),
    );
    assert.match(report, /GET \/e29 [^]*and 10 more endpoints/);
  });

  it('keeps terminal escapes as text', () => {
    const odd = 'a\u001b[2J\u009b1m\r\n\u0007\u202eb';
    const facts = {
      vendor: odd,
      method: 'GET',
      template: odd,
      requestModel: odd,
      requestId: odd,
      deprecated: true,
    };
    const list = modelCalls(3, () => ({ ...facts, ...failure(500, odd) }));
    const summary = summarize([...request(odd, list, { source: odd }), ...otherCalls(odd, 1), `b${odd}`]);
    const report = plain({ ...summary, pricesDate: odd }, 800);
    assert.doesNotMatch(report.replaceAll('\n', ''), /[\p{Cc}\u202e]/u);
    assert.ok(report.includes(String.raw`GET a\u001b[2J\u009b1m\u000d\u000a\u0007\u202eb`));
  });

  it('names other hosts and how to add one when there were no vendor calls', () => {
    const report = plain(summarize(['api.acme.com', 'localhost:8080']));
    assert.match(
      report,
      /no vendor calls[^]*api\.acme\.com, localhost:8080\n.*APIDEPTH_EXTRA_VENDORS=acme=api\.acme\.com/,
    );
    assert.match(report, /apidepth-otel add acme openapi.yaml --host api\.acme\.com/);
    assert.match(plain(summarize(['[::1]:80;x'])), /APIDEPTH_EXTRA_VENDORS='my-api=\[::1\]:80;x'/);
  });

  it('has colour only on a terminal that wants it', () => {
    const tty = { isTTY: true, columns: 90 };
    assert.deepEqual(describeTerminal(tty, {}), { width: 90, colour: true });
    assert.equal(describeTerminal(tty, { NO_COLOR: '1' }).colour, false);
    assert.equal(describeTerminal(tty, { TERM: 'dumb' }).colour, false);
    assert.deepEqual(describeTerminal({}, { COLUMNS: '70' }), { width: 70, colour: false });
    assert.ok(renderReport(busy, describeTerminal(tty, {})).includes('\u001b[31m'));
  });
});

import assert from 'node:assert/strict';
import { stripVTControlCharacters } from 'node:util';
import { describeTerminal, renderReport } from '../../src/report/text/report';
import { calls, madeBy, summarize, webhooks } from './calls';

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
const plain = (summary, width = 120) => renderReport(summary, { width, colour: false });

describe('the terminal report', () => {
  it('shows each figure of a vendor and of its endpoints', () => {
    const report = plain(busy, 100);
    assert.match(report, /21 calls to 2 vendors in 3 s, 4 failed/);
    for (const name of ['stripe', '  GET /v1/charges/:id']) {
      assert.match(
        report,
        new RegExp(`^${name} +20 +4 +50 ms +50 ms +50 ms +5% +42/100\\s+3 server errors, 1 timeout$`, 'm'),
      );
    }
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
          timing: { ttfbMs: 20 },
          outcome: i < 3 ? 'cancelled' : 'success',
          unfinished: i === 0,
        })),
      ),
    );
    assert.match(report, /none failed, 2 cancelled, 1 unfinished\n/);
    assert.match(
      report,
      /gpt-4o tokens: 400 in, 20 out\n  GET \S+ gpt-4o .*\n +2 cancelled, 1 unfinished, first byte in 20 ms/,
    );
  });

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
      const squeezed = report.replace(/\s/g, '');
      for (const text of [LONG_TEMPLATE, '42/100', '1timeout'])
        assert.ok(squeezed.includes(text), `${width}: ${text}`);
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
    const list = calls(3, () => ({ vendor: odd, template: odd, outcome: 'timeout', deprecated: true }));
    const report = plain(summarize([...list, odd]), 400);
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

import assert from 'node:assert/strict';
import https from 'node:https';
import fc from 'fast-check';
import { startHttpsServer } from '../support/server';
import { exportedText, type Setup, startTelemetry } from '../support/telemetry';

/** In every secret, and unchanged by percent-encoding, a change of case or a cut. */
const MARK = '7z7z';
const CAPTURED = ['authorization', 'cookie', 'x-note', 'location', 'set-cookie', 'x-ratelimit-remaining'];
const SETUPS: Setup[] = ['alone', 'processor alone', 'stock first', 'stock last'];
const options = {
  extraVendors: { shaped: '*.shaped.example', routed: { hosts: 'routed.example', routes: ['/users/:name'] } },
};

const secrets = fc
  .tuple(
    fc.constantFrom('', 'cus_', 'zoe.', '+1500', 'eyJhIjoxfQ.', 'a b/'),
    fc.stringMatching(/^[A-Za-z0-9]{0,12}$/),
    fc.constantFrom('', '@example.com', '.json', ':run', ';v=1'),
    fc.boolean(),
  )
  .map(([start, middle, end, encoded]) => {
    const secret = start + MARK + middle + end;
    return encoded ? encodeURIComponent(secret) : secret.replace(' ', '-');
  });
/** `$` is the secret and `~` a tenant. */
const targets = fc.constantFrom(
  'api.stripe.com/v1/customers/$/sources/$',
  'api.stripe.com/$/novelty/$',
  'api.github.com/repos/$/$/contents/$/$',
  'api.resend.com/contacts/$',
  'lookups.twilio.com/v2/PhoneNumbers/$',
  'hooks.slack.com/services/$/$/$',
  'discord.com/api/v10/webhooks/1/$',
  'api.telegram.org/bot$/sendMessage',
  'api.hubapi.com/oauth/v1/access-tokens/$',
  '~.myshopify.com/admin/api/2026-01/orders/$.json',
  '~.shaped.example/orders/$',
  'routed.example/users/$',
);
const endings = fc.constantFrom('200', '302', '429', '500', 'reset', 'cut', 'error', 'unresolvable');

function reply(request, response) {
  const { 'x-note': secret, 'x-ending': ending } = request.headers;
  request.resume();
  if (ending === 'reset') return request.socket.destroy();
  if (ending === 'error') return;
  const names = [
    'location',
    'set-cookie',
    'x-note',
    'x-ratelimit-remaining',
    'retry-after',
    'sunset',
    'warning',
  ];
  response.writeHead(Number(ending) || 200, secret, Object.fromEntries(names.map((name) => [name, secret])));
  if (ending === 'cut') response.write(secret, () => request.socket.destroy());
  else response.end(secret);
}

function sendByHttps(url: URL, headers, secret: string, failure?: Error) {
  return new Promise((resolve) => {
    const request = https.request(url, { method: 'POST', headers, auth: `${secret}:${secret}` });
    request.on('response', (response) => response.on('error', () => {}).resume());
    request.on('error', () => {}).on('close', resolve);
    request.end(secret, () => failure && request.destroy(failure));
  });
}

async function sendByFetch(url: URL, headers, secret: string, failure?: Error) {
  const body = failure ? new ReadableStream({ pull: (stream) => stream.error(failure) }) : secret;
  await fetch(url, { method: 'POST', headers, body, redirect: 'manual', duplex: 'half' } as RequestInit)
    .then((response) => response.text())
    .catch(() => {});
}

describe('a planted secret', () => {
  let server;
  let telemetry;
  before(async () => (server = await startHttpsServer(reply)));
  after(() => server.close());
  afterEach(() => telemetry.stop());

  async function call(send, target: string, secret: string, ending: string) {
    const tenant = `${ending === 'unresolvable' ? ending : 'acme'}-${MARK}`;
    const url = new URL(
      `https://${target.replace('~', tenant).replaceAll('$', secret)}?key=${secret}#${secret}`,
    );
    url.port = server.port;
    const headers = { 'x-note': secret, 'x-ending': ending, cookie: secret, 'idempotency-key': secret };
    const failure = ending === 'error' ? new Error(`cannot reach ${url.href} as ${secret}`) : undefined;
    telemetry.spans.length = 0;
    await send(url, headers, secret, failure);
    const [span] = await telemetry.expectSpans(1);
    return span;
  }

  for (const setup of SETUPS) {
    it(`is in no span and no metric: ${setup}`, async () => {
      telemetry = startTelemetry(setup, { options, captureHeaders: CAPTURED });
      const clients = fc.constantFrom(sendByHttps, sendByFetch);
      await fc.assert(
        fc.asyncProperty(clients, targets, secrets, endings, async (send, target, secret, ending) => {
          const span = await call(send, target, secret, ending);
          assert.ok(span.attributes['apidepth.vendor']);
          assert.ok(!exportedText(span).includes(MARK), exportedText(span));
        }),
        { seed: 3, numRuns: 100, endOnFailure: true },
      );
      const points = await telemetry.points('apidepth.call.duration');
      assert.ok(points.length > 0 || setup === 'processor alone');
      assert.ok(!JSON.stringify(points).includes(MARK));
    });
  }

  it('is found by this test where the host is no vendor', async () => {
    telemetry = startTelemetry('processor alone', { captureHeaders: CAPTURED });
    const span = await call(sendByHttps, 'other.example/$', MARK, '200');
    assert.ok(exportedText(span).includes(MARK));
  });
});

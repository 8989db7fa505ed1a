import assert from 'node:assert/strict';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { resolveOptions } from '../../src/config/options';
import { FINISHED_WEBHOOKS } from '../../src/base/global-keys';
import { Recorder } from '../../src/record/recorder';
import { WebhookReader } from '../../src/facts/webhook';
import { catalogVendors } from '../../src/vendors/catalog-vendors';
import { certificate } from '../support/certificate';
import { forEachTest } from '../support/each-test';
import { runScript } from '../support/run-script';
import { listen, startHttpServer, startHttpsServer } from '../support/server';
import { useTelemetry } from '../support/telemetry';
import { until } from '../support/until';

const METRIC = 'apidepth.webhook.duration';
const STRIPE = { 'Stripe-Signature': 't=1,v1=SECRET' };
const DELIVERIES: [vendor: string, headers: object, event?: string][] = [
  ['stripe', STRIPE],
  ['github', { 'X-Hub-Signature-256': 'SECRET', 'X-GitHub-Event': 'projects_v2_item' }, 'projects_v2_item'],
  ['gitlab', { 'X-Gitlab-Token': 'SECRET', 'X-Gitlab-Event': 'Merge Request Hook' }, 'Merge Request Hook'],
  ['shopify', { 'X-Shopify-Hmac-Sha256': 'SECRET', 'X-Shopify-Topic': 'orders/paid' }, 'orders/paid'],
  ['slack', { 'X-Slack-Signature': 'SECRET' }],
  ['twilio', { 'X-Twilio-Signature': 'SECRET' }],
  ['svix', { 'svix-id': 'SECRET', 'svix-signature': 'SECRET' }],
  ['square', { 'x-square-hmacsha256-signature': 'SECRET' }],
  ['linear', { 'Linear-Signature': 'SECRET', 'Linear-Event': 'Issue' }, 'Issue'],
  ['hubspot', { 'X-HubSpot-Signature-v3': 'SECRET' }],
  ['zendesk', { 'X-Zendesk-Webhook-Signature': 'SECRET' }],
  ['paypal', { 'PAYPAL-TRANSMISSION-SIG': 'SECRET' }],
  ['sendgrid', { 'X-Twilio-Email-Event-Webhook-Signature': 'SECRET' }],
];

/** The path says what to do: answer with a status, wait and echo, hang, or drop the connection. */
async function handle(request, response) {
  if (request.url === '/hang') return;
  if (request.url === '/drop') return void response.destroy();
  if (request.url === '/echo') return void response.end(await sleep(50).then(() => text(request)));
  response.writeHead(Number.parseInt(request.url.slice(1))).end();
}

const open = (port: number, path: string, headers: object, client: any = http) =>
  client
    .request({ host: 'localhost', port, path, headers, method: 'POST', agent: false })
    .on('error', () => {});

async function deliver(port: number, path: string, headers: object, client?: object) {
  const [response] = await once(open(port, path, headers, client).end('SECRET'), 'response');
  return text(response);
}

function usePublished() {
  const published: any[] = [];
  const keep = (webhook) => void published.push(webhook);
  beforeEach(() => {
    published.length = 0;
    subscribe(FINISHED_WEBHOOKS, keep);
  });
  afterEach(() => unsubscribe(FINISHED_WEBHOOKS, keep));
  return async (count: number) => {
    await until(() => published.length >= count, `${count} webhooks`);
    await sleep(10);
    assert.equal(published.length, count);
    return published;
  };
}

const verdicts = (webhooks) =>
  webhooks.map(({ status, outcome, failed, errorType }) => [status, outcome, failed, errorType]);

describe('inbound webhooks', () => {
  const telemetry = useTelemetry('both', { options: { webhooks: true } });
  const app = forEachTest(
    () => startHttpServer(handle),
    (running) => running.close(),
  );
  const expectWebhooks = usePublished();

  it('are counted by vendor and event type, with no span and nothing else of the request', async () => {
    await deliver(app.port, '/200', { authorization: 'SECRET', 'x-signature': 'SECRET' });
    for (const [, headers] of DELIVERIES) await deliver(app.port, '/200?key=SECRET', headers);
    assert.doesNotMatch(JSON.stringify(await expectWebhooks(DELIVERIES.length)), /SECRET/);
    assert.deepEqual(
      (await telemetry.points(METRIC)).map(({ attributes, value }) => [attributes, value.count]),
      DELIVERIES.map(([vendor, , event]) => [
        {
          'apidepth.vendor': vendor,
          'apidepth.outcome': 'success',
          ...(event && { 'apidepth.operation': event }),
        },
        1,
      ]),
    );
    assert.deepEqual(telemetry.spans, []);
  });

  it('take the outcome of our reply', async () => {
    for (const status of [204, 308, 400, 429, 500]) await deliver(app.port, `/${status}`, STRIPE);
    assert.deepEqual(verdicts(await expectWebhooks(5)), [
      [204, 'success', false, undefined],
      [308, 'client_error', true, '308'],
      [400, 'client_error', true, '400'],
      [429, 'rate_limited', true, '429'],
      [500, 'server_error', true, '500'],
    ]);
    assert.equal((await telemetry.points(METRIC)).at(-1).attributes['error.type'], '500');
  });

  it('are timed to the end of the reply, and leave the body to a late reader, also over TLS', async () => {
    const secure = await startHttpsServer(handle);
    assert.equal(await deliver(secure.port, '/echo', STRIPE, https).finally(() => secure.close()), 'SECRET');
    const [{ durationMs }] = await expectWebhooks(1);
    assert.ok(durationMs >= 45, String(durationMs));
    assert.equal((await telemetry.points(METRIC))[0].value.sum, durationMs / 1000);
  });

  for (const leave of ['destroy', 'resetAndDestroy']) {
    it(`are a timeout, once, when the sender leaves by ${leave} and we answer too late`, async () => {
      const request = open(app.port, '/hang', STRIPE).end('{}');
      const [, response] = await once(app.server, 'request');
      request.socket[leave]();
      await once(response, 'close');
      response.end();
      assert.deepEqual(verdicts(await expectWebhooks(1)), [[undefined, 'timeout', true, 'TimeoutError']]);
    });
  }

  it('are a network error when we drop the connection, or the upload breaks off', async () => {
    open(app.port, '/drop', STRIPE).end('{}');
    await expectWebhooks(1);
    const request = open(app.port, '/hang', { ...STRIPE, 'content-length': 100 });
    request.write('{');
    await once(app.server, 'request');
    request.destroy();
    const lost = [undefined, 'network_error', true, 'ECONNRESET'];
    assert.deepEqual(verdicts(await expectWebhooks(2)), [lost, lost]);
  });

  it('are seen on an HTTP/2 server: its HTTP/1 requests and, from Node 22, its streams', async () => {
    const secure = await listen(http2.createSecureServer({ ...certificate, allowHTTP1: true }, handle));
    const session = http2.connect(`https://localhost:${secure.port}`);
    const post = (path: string) => session.request({ ':method': 'POST', ':path': path, ...STRIPE }).end('{}');
    try {
      await deliver(secure.port, '/200', STRIPE, https);
      for (const path of ['/204', '/503']) await once(post(path).resume(), 'close');
      const hanging = post('/hang');
      await once(secure.server, 'request');
      hanging.close(http2.constants.NGHTTP2_CANCEL);
      const streams =
        Number.parseInt(process.versions.node) >= 22 ? ['success', 'server_error', 'timeout'] : [];
      const outcomes = (await expectWebhooks(1 + streams.length)).map(({ outcome }) => outcome);
      assert.deepEqual(outcomes, ['success', ...streams]);
    } finally {
      session.destroy();
      await secure.close();
    }
  });

  it('are recorded once beside a watcher, which takes over when the option is switched off', async () => {
    const watcher = new Recorder(resolveOptions({ webhooks: true }));
    watcher.start();
    try {
      await deliver(app.port, '/200', STRIPE);
      await expectWebhooks(1);
      telemetry.instrumentation.setConfig({});
      await deliver(app.port, '/200', STRIPE);
    } finally {
      watcher.stop();
    }
    await deliver(app.port, '/200', STRIPE);
    await expectWebhooks(2);
    assert.equal((await telemetry.points(METRIC))[0].value.count, 1);
  });

  it('are published once by two copies of the package, and load nothing while off', async () => {
    const { stdout, stderr } = await runScript(`
      new (require('apidepth-otel').ApidepthInstrumentation)();
      console.log(Object.keys(require.cache).filter((file) => /webhook/.test(file)).length);
      for (const copy of [1, 2]) {
        for (const file in require.cache) delete require.cache[file];
        new (require('apidepth-otel').ApidepthInstrumentation)({ webhooks: true });
      }
      require('node:diagnostics_channel').subscribe('${FINISHED_WEBHOOKS}', ({ vendor }) => console.log(vendor));
      const server = require('node:http').createServer((_, response) => response.end()).listen(0, '127.0.0.1', () =>
        fetch('http://127.0.0.1:' + server.address().port, { headers: ${JSON.stringify(STRIPE)} }).then(() => server.close()));`);
    assert.equal(stdout, '0\nstripe\n', stderr);
  });
});

describe('the event type of a webhook', () => {
  const read = (reader: WebhookReader, event: string, status = 200) =>
    reader.describe(reader.identify({ 'linear-signature': 'x', 'linear-event': event })!, 0, 1, status).event;
  const word = (index: number) => index.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);

  it('is _OTHER unless it is a few words', () => {
    const reader = new WebhookReader(catalogVendors());
    for (const event of [
      'evt_1NG8Du2eZvKYlo',
      'order/4711',
      'ann@example.com',
      '<b>',
      'a, b',
      'é',
      'a'.repeat(65),
    ])
      assert.equal(read(reader, event), '_OTHER', event);
  });

  it('is one of 64 for a vendor, of which refused requests bring at most 16', () => {
    const reader = new WebhookReader(catalogVendors());
    const distinct = (prefix: string, status: number) =>
      new Set(Array.from({ length: 500 }, (_, index) => read(reader, prefix + word(index), status))).size - 1;
    assert.equal(distinct('forged_', 401), 16);
    assert.equal(read(reader, 'Issue', 500), 'Issue');
    assert.equal(distinct('real_', 200), 64 - 16 - 1);
    assert.equal(read(reader, 'Issue', 401), 'Issue');
  });
});

describe("the catalog's webhook headers", () => {
  it('are lower-case, and each belongs to one vendor', () => {
    const headers = catalogVendors().flatMap(({ webhook }) => webhook?.signature ?? []);
    assert.deepEqual(headers, [...new Set(headers.map((header) => header.toLowerCase()))]);
  });
});

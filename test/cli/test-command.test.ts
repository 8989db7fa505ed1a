import assert from 'node:assert/strict';
import { API_KEY } from '../export/apidepth/strict-collector';
import { type World, runNode, startRefusingPort, startWorld } from '../start/child';
import { startHttpServer, startHttpsServer } from '../support/server';

const TEST = ['dist/cli/main.js', 'test'];
// Makes the DNS failure a local one, without a query leaving the machine.
const ON_LOOPBACK = ['--import=tsx', '--import=./test/support/loopback.ts'];

describe('apidepth-otel test', () => {
  let world: World;
  let backend: { port: number; close(): Promise<void> } | undefined;
  beforeEach(async () => (world = await startWorld()));
  afterEach(async () => {
    await Promise.all([world.close(), backend?.close()]);
    backend = undefined;
  });

  it('sends one test item to each destination, whatever the sampler', async () => {
    const { code, stdout, stderr } = await runNode(TEST, {
      ...world.env.toBoth,
      OTEL_TRACES_SAMPLER: 'always_off',
    });
    assert.deepEqual([code, stderr], [0, '']);
    assert.match(stdout, /^ok +Apidepth.*\n.*\nok +OTLP traces.*\n.*\nok +OTLP metrics/);
    assert.deepEqual(
      world.collector.events.map(({ vendor, test }) => [vendor, test]),
      [['apidepth-test', true]],
    );
    assert.deepEqual([world.otlp.spans.length, world.otlp.metrics.length], [1, 1]);
  });

  it('exits with 1 when one destination of several fails', async () => {
    const { code, stdout } = await runNode(TEST, {
      ...world.env.toBoth,
      APIDEPTH_API_KEY: 'wrong-5ecretKey',
    });
    assert.equal(code, 1);
    assert.match(stdout, /^FAILED +Apidepth.*\n.*key was refused.*APIDEPTH_API_KEY.*\nok /);
    assert.doesNotMatch(stdout, /5ecretKey/);
  });

  const answering =
    (status: number, body = API_KEY) =>
    () =>
      startHttpServer((_request, response) => response.writeHead(status).end(body));
  for (const [fault, origin, startBackend, advice, flags = []] of [
    ['a refused key', 'http://127.0.0.1', answering(403), /key was refused/],
    ['a wrong path', 'http://127.0.0.1', answering(404), /Check the path/],
    ['a sign-in page', 'http://127.0.0.1', answering(200, '<!doctype html><h1>Sign in</h1>'), /web page/],
    ['a redirect', 'http://127.0.0.1', answering(302), /redirect/],
    ['a failing server', 'http://127.0.0.1', answering(500), /failing or busy/],
    ['a closed port', 'http://127.0.0.1', startRefusingPort, /connection was refused/],
    ['a silent server', 'http://127.0.0.1', () => startHttpServer(() => {}), /timed out/],
    [
      'an untrusted certificate',
      'https://127.0.0.1',
      () => startHttpsServer(() => {}),
      /TLS.*NODE_EXTRA_CA_CERTS/,
    ],
    ['TLS on a plain port', 'https://127.0.0.1', answering(200), /TLS.*scheme/],
    ['an unknown host', 'https://unresolvable.test', answering(200), /DNS/, ON_LOOPBACK],
  ] as const) {
    it(`says what to fix for ${fault}`, async () => {
      backend = await startBackend();
      const url = `${origin}:${backend.port}`;
      const { code, stdout } = await runNode([...flags, ...TEST], {
        ...world.env.toApidepth,
        APIDEPTH_COLLECTOR_URL: url,
        OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `${url}/${API_KEY}`,
        OTEL_EXPORTER_OTLP_TIMEOUT: fault === 'a silent server' ? '500' : '10000',
        TEST_CERTIFICATE: process.env.TEST_CERTIFICATE,
      });
      const [, apidepth, , otlp] = stdout.split('\n');
      assert.equal(code, 1);
      assert.match(apidepth, advice);
      assert.match(otlp, advice);
      assert.ok(!stdout.includes(API_KEY));
    });
  }

  it('fails when the backend rejects the item in a reply of 200', async () => {
    backend = await startHttpServer((_request, response) =>
      response.setHeader('content-type', 'application/json').end('{"partialSuccess":{"rejectedSpans":"1"}}'),
    );
    const { code, stdout } = await runNode(TEST, {
      OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: `http://127.0.0.1:${backend.port}`,
    });
    assert.equal(code, 1);
    assert.match(stdout, /^FAILED +OTLP traces.*\n.*rejected/);
  });

  for (const [what, value, advice] of [
    [
      'is missing',
      '/nowhere/client.pem',
      /\/nowhere\/client\.pem in OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE.*ENOENT/,
    ],
    ['holds no certificate', 'package.json', /package\.json in OTEL_\w+ is not in PEM/],
    ['is given by its content', '-----BEGIN PRIVATE KEY----- hunter2', /^(?!.*hunter2).*not its content/s],
  ] as const) {
    it(`names a certificate's file that ${what}`, async () => {
      const { code, stdout } = await runNode(TEST, {
        OTEL_EXPORTER_OTLP_ENDPOINT: `https://127.0.0.1:${world.otlp.port}`,
        OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: value,
      });
      assert.equal(code, 1);
      assert.match(stdout, advice);
    });
  }

  it('says what to fix over gRPC', async () => {
    backend = await startRefusingPort();
    const env = {
      OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${backend.port}`,
      OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
    };
    assert.match((await runNode(TEST, env)).stdout, /^FAILED +OTLP traces.*\n.*connection was refused/);
  });

  for (const [what, env, message] of [
    ['no destination', {}, /No destination.*OTEL_EXPORTER_OTLP_ENDPOINT/],
    ['a disabled SDK', { OTEL_SDK_DISABLED: 'true' }, /OTEL_SDK_DISABLED/],
    ['an endpoint without a scheme', { OTEL_EXPORTER_OTLP_ENDPOINT: '127.0.0.1:9' }, /must be a URL/],
  ] as const) {
    it(`fails for ${what}`, async () => {
      const { code, stdout, stderr } = await runNode(TEST, env);
      assert.equal(code, 1);
      assert.match(stdout + stderr, message);
    });
  }

  it('has help', async () => {
    const { code, stdout } = await runNode([...TEST, '--help']);
    assert.equal(code, 0);
    assert.match(stdout, /Usage: apidepth-otel test/);
  });
});

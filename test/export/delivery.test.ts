import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { listen, startHttpServer } from '../support/server';
import { spansThen } from './backends';
import { until } from '../support/until';
import {
  ONE_CALL,
  QUIET,
  type World,
  runNode,
  startNode,
  startRefusingPort,
  startWorld,
} from '../start/child';

const PRINT_STATS =
  'await startApidepth().flush(); console.log(JSON.stringify(startApidepth().stats().spans))';

describe('the delivery of spans', () => {
  let world: World;
  let backend: { port: number; close(): Promise<void> } | undefined;
  beforeEach(async () => (world = await startWorld()));
  afterEach(async () => {
    await Promise.all([world.close(), backend?.close()]);
    backend = undefined;
  });

  const to = (port: number, env = {}) => ({
    ...world.env.toOtlp,
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${port}`,
    OTEL_METRICS_EXPORTER: 'none',
    ...env,
  });

  it("loses none of a burst past the SDK's queue while the backend is away", async () => {
    const { port } = await startRefusingPort();
    const body = `setTimeout(() => console.log('refused'), 300); process.stdin.resume()`;
    const { child, printed, ended } = startNode(spansThen(5120, body), to(port));
    await printed('refused');
    const relay = createServer((socket) =>
      socket
        .on('error', () => {})
        .pipe(connect(world.otlp.port, '127.0.0.1'))
        .pipe(socket),
    );
    await once(relay.listen(port, '127.0.0.1'), 'listening');
    await until(() => world.otlp.spans.length >= 5120, 'the retries', 15_000).finally(() => {
      child.stdin.end();
      relay.close();
    });
    assert.equal((await ended).stderr, '');
    assert.equal(new Set(world.otlp.spans.map(({ spanId }) => spanId)).size, world.otlp.spans.length);
  });

  const JSON_REJECTS_2 = [
    'application/json',
    '{"partialSuccess":{"rejectedSpans":"2","errorMessage":"hunter2"}}',
  ];
  for (const [what, protocol, status, [type, body], counts, line] of [
    [
      'rejects in JSON',
      'http/json',
      200,
      JSON_REJECTS_2,
      { delivered: 5, rejected: 2 },
      /2 spans were rejected/,
    ],
    [
      'rejects in protobuf',
      'http/protobuf',
      200,
      ['application/x-protobuf', Buffer.from([10, 2, 8, 3])],
      { delivered: 4, rejected: 3 },
      /3 spans were rejected/,
    ],
    ['refuses', 'http/protobuf', 401, ['text/plain', 'hunter2'], { lost: 7 }, /7 spans were lost.*HTTP 401/],
    [
      'swallows behind a sign-in page',
      'http/protobuf',
      200,
      ['text/html', '<h1>Sign in</h1>'],
      { lost: 7 },
      /7 spans were lost.*web page/,
    ],
  ] as const) {
    it(`counts, in one line and in stats(), what the backend ${what}`, async () => {
      backend = await startHttpServer((_request, response) =>
        response.writeHead(status, { 'content-type': type }).end(body),
      );
      const { stdout, stderr } = await runNode(
        spansThen(7, PRINT_STATS),
        to(backend.port, { OTEL_EXPORTER_OTLP_PROTOCOL: protocol }),
      );
      assert.deepEqual(JSON.parse(stdout), { queued: 0, delivered: 0, rejected: 0, lost: 0, ...counts });
      assert.match(stderr, /^apidepth-otel: .*\n$/);
      assert.match(stderr, line);
      assert.doesNotMatch(stderr, /hunter2/);
    });
  }

  it('counts what goes past OTEL_BSP_MAX_QUEUE_SIZE, and what process.exit() leaves', async () => {
    const { port } = await startRefusingPort();
    const { stderr } = await runNode(
      spansThen(105, 'setTimeout(process.exit, 500)'),
      to(port, { OTEL_BSP_MAX_QUEUE_SIZE: '10', APIDEPTH_EXIT_WAIT_MS: '20000' }),
    );
    const lost = Number(/(\d+) spans were lost.*\n.*At exit/.exec(stderr)?.[1]);
    const left = Number(/At exit, (\d+) spans had not reached.*ECONNREFUSED/.exec(stderr)?.[1]);
    assert.ok(lost + left === 105 && left <= 20, stderr);
  });

  it('waits at the exit for a slow connection, as long as OTEL_EXPORTER_OTLP_TIMEOUT allows', async () => {
    backend = await listen(
      createServer(
        (socket) =>
          void setTimeout(() => socket.pipe(connect(world.otlp.port, '127.0.0.1')).pipe(socket), 4600),
      ),
    );
    assert.deepEqual(
      await runNode(ONE_CALL, to(backend.port, { OTEL_EXPORTER_OTLP_TIMEOUT: '20000' })),
      QUIET,
    );
    assert.equal(world.vendorSpans().length, 1);
  });

  for (const [name, env] of [
    ['OTEL_EXPORTER_ZIPKIN_ENDPOINT', { OTEL_TRACES_EXPORTER: 'zipkin,otlp' }],
    ['OTEL_EXPORTER_OTLP_METRICS_ENDPOINT', { OTEL_EXPORTER_OTLP_METRICS_PROTOCOL: 'grpc' }],
  ] as const) {
    it(`skips only the exporter whose ${name} cannot be parsed`, async () => {
      const { stderr } = await runNode(ONE_CALL, { ...world.env.toBoth, ...env, [name]: 'http://[hunter2' });
      assert.match(stderr, new RegExp(`^apidepth-otel: ${name} must be a URL[^[]*\n$`));
      assert.deepEqual([world.vendorSpans().length, world.collector.events.length], [1, 1]);
    });
  }
});

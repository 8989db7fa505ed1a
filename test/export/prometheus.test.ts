import assert from 'node:assert/strict';
import type { ChildProcess } from 'node:child_process';
import { get } from 'node:http';
import { Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { Link, LINK_PROTOCOL } from '../../src/export/prometheus/link';
import { summableLevels, Totals } from '../../src/export/prometheus/totals';
import { startHttpServer } from '../support/server';
import { until } from '../support/until';
import {
  REGISTER,
  type World,
  app,
  runNode,
  script,
  startNode,
  startRefusingPort,
  startWorld,
} from '../start/child';

const values = (page: string, series: RegExp) =>
  page
    .split('\n')
    .filter((line) => series.test(line))
    .map((line) => Number(line.split(' ').at(-1)));
const callsIn = (page: string) =>
  values(page, /^apidepth_call_duration_count/).reduce((sum, count) => sum + count, 0);

describe('a direct scrape', () => {
  let world: World;
  let port: number;
  beforeEach(async () => ([world, { port }] = [await startWorld(), await startRefusingPort()]));
  afterEach(() => world.close());

  const env = (more = {}) => ({
    ...world.env.base,
    OTEL_METRICS_EXPORTER: 'prometheus',
    OTEL_EXPORTER_PROMETHEUS_HOST: '127.0.0.1',
    OTEL_EXPORTER_PROMETHEUS_PORT: String(port),
    ...more,
  });
  const scrape = (host = '127.0.0.1') =>
    new Promise<string>((resolve) =>
      get({ host, port, path: '/metrics', agent: false }, (reply) => resolve(text(reply))).on('error', () =>
        resolve(''),
      ),
    );

  it('is served on every interface by default', async () => {
    const body = `await call(); console.log('called'); process.stdin.resume()`;
    const { child, printed, ended } = startNode(
      [...REGISTER, ...script(body)],
      env({ OTEL_EXPORTER_PROMETHEUS_HOST: undefined }),
    );
    await printed('called');
    // An address that a server on localhost alone does not answer at.
    const page = await scrape('127.0.0.2');
    child.stdin.end();
    assert.deepEqual([callsIn(page), (await ended).code], [1, 0]);
  });

  for (const [holder, flags] of [
    ['the primary', REGISTER],
    ['a worker', []],
  ] as const) {
    it(`gives the sum of a cluster whose port ${holder} holds, also as workers end`, async () => {
      const { child, printed, ended } = startNode([...flags, app('scraped-cluster.cjs')], env());
      const order = (line: string, answer: string) => child.stdin.write(`${line}\n`) && printed(answer);
      const scrapeOf = (calls: number) =>
        until(
          async () => scrape().then((page) => callsIn(page) === calls && page),
          `${calls} calls`,
          15_000,
        ) as Promise<string>;
      try {
        await order('fork 1', '1 called');
        await Promise.all([order('fork 2', '2 called'), order('fork 4', '3 called')]);
        await scrapeOf(7);
        const page = await scrape();
        assert.equal(callsIn(page), 7);
        assert.deepEqual(values(page, /^apidepth_circuit_state.*state="(closed|open)"/), [0, 1]);
        assert.deepEqual(new Set(values(page, /^carts\{worker=/)), new Set([1, 2, 4]));

        await order('stop 1', '1 ended');
        await order('fork 8', '4 called');
        await order('stop 4', '4 ended');
        const last = await scrapeOf(15);
        assert.deepEqual(new Set(values(last, /^carts\{worker=/)), new Set([2, 4]));
      } finally {
        child.stdin.end();
      }
      const { stdout, stderr } = await ended;
      assert.deepEqual([stdout.match(/^\d (?!called|ended)/m), stderr], [null, '']);
    });
  }

  /** Starts a holder of the port, and then a worker that records as `body` says. */
  async function withWorker(body: string, check: (holder: ChildProcess) => Promise<void>) {
    const meter = `const meter = require('@opentelemetry/api').metrics.getMeter('shop');
      const sizes = meter.createHistogram('sizes', { advice: { explicitBucketBoundaries: [1, 10] } });`;
    const start = (code: string) =>
      startNode([...REGISTER, ...script(`${meter} process.stdin.resume(); ${code}`)], env());
    const started = [
      start(
        `sizes.record(0.5); sizes.record(4); process.stdin.on('data', () => process.exit(void sizes.record(20)))`,
      ),
    ];
    try {
      await until(scrape, 'the holder', 15_000);
      started.push(start(body));
      await check(started[0].child);
    } finally {
      for (const { child } of started) child.stdin.destroy();
      await Promise.all(started.map(({ ended }) => ended));
    }
  }
  const pageWith = (line: RegExp) =>
    until(() => scrape().then((page) => line.test(page) && page), String(line), 15_000) as Promise<string>;

  it("adds up the workers' buckets and sums, and keeps a gauge that is NaN or infinite", () =>
    withWorker(
      `sizes.record(8); sizes.record(100);
      meter.createGauge('ratio').record(NaN); meter.createGauge('room').record(-Infinity)`,
      async () => {
        const page = await pageWith(/^sizes_count.* 4$/m);
        assert.deepEqual([values(page, /^sizes_bucket/), values(page, /^sizes_sum/)], [[1, 3, 4], [112.5]]);
        assert.match(page, /^ratio\{.*\} NaN$/m);
        assert.match(page, /^room\{.*\} -Inf$/m);
      },
    ));

  it('keeps the last counts of a worker that calls process.exit()', () =>
    withWorker('await startApidepth().flush(); sizes.record(2); process.exit()', async () => {
      assert.deepEqual(values(await pageWith(/^sizes_count.* 3$/m), /^sizes_sum/), [6.5]);
    }));

  it("keeps the last counts of the port's holder when that calls process.exit()", () =>
    withWorker('sizes.record(2)', async (holder) => {
      await pageWith(/^sizes_count.* 3$/m);
      holder.stdin!.write('exit');
      assert.deepEqual(values(await pageWith(/^sizes_count.* 4$/m), /^sizes_sum/), [26.5]);
    }));

  it('answers a client that offers HTTP/2, and links only local processes of its own service', () =>
    withWorker('', async () => {
      const offer = (upgrade: string, path: string, localAddress?: string) =>
        new Promise((resolve) =>
          get({
            host: '127.0.0.1',
            port,
            path,
            localAddress,
            agent: false,
            headers: { connection: 'upgrade', upgrade },
          })
            .on('response', (reply) => resolve(text(reply)))
            .on('upgrade', (_reply, socket) => resolve(socket.destroy() && 'linked'))
            .on('error', () => resolve('refused')),
        );
      assert.match(String(await offer('h2c', '/metrics')), /^sizes_count.* 2$/m);
      assert.deepEqual(
        [
          await offer(LINK_PROTOCOL, '/'),
          await offer(LINK_PROTOCOL, '/', '127.0.0.2'),
          await offer(LINK_PROTOCOL, '/other'),
        ],
        ['linked', 'refused', 'refused'],
      );
    }));

  it('says so when another program has the port', async () => {
    const other = await startHttpServer((_request, response) => response.end());
    const body = `const { error } = console, alive = setInterval(() => {}, 1000);
      console.error = (...line) => (error(...line), clearInterval(alive));`;
    const { code, stderr } = await runNode(
      [...REGISTER, ...script(body)],
      env({ OTEL_EXPORTER_PROMETHEUS_PORT: String(other.port) }),
    ).finally(() => other.close());
    assert.equal(code, 0);
    assert.match(stderr, /^apidepth-otel: .*another program has port.*\n$/);
  });

  it('adds the series past 10,000 into one', () => {
    const dataPoints = Array.from({ length: 10_003 }, (_, id) => ({ attributes: { id }, value: 1 }));
    const reading: any = { scope: {}, metric: { descriptor: {}, dataPoints } };
    const points = new Totals([reading, reading]).readings[0].metric.dataPoints;
    assert.deepEqual(
      [points.length, points[0].value, points.at(-1)],
      [10_001, 2, { attributes: { 'otel.metric.overflow': true }, value: 6 }],
    );
  });

  it('reads a message that comes in pieces', () => {
    const socket = new Socket();
    const messages: unknown[] = [];
    const link = new Link(
      socket,
      Buffer.alloc(0),
      (message) => messages.push(message),
      () => {},
    );
    for (const byte of Buffer.from('{"kind":"é"}\n{"kind":"b"}\n')) socket.emit('data', Buffer.from([byte]));
    link.close();
    assert.deepEqual(messages, [{ kind: 'é' }, { kind: 'b' }]);
  });

  it('gives a quota as the worker sees it that has least left', () => {
    const gauges = (limit: number, remaining: number) =>
      Object.entries({ limit, remaining }).map(([name, value]): any => ({
        scope: { name: 'apidepth-otel' },
        metric: {
          descriptor: { name: `apidepth.ratelimit.${name}` },
          dataPointType: 2,
          dataPoints: [{ attributes: { 'apidepth.vendor': 'acme' }, value }],
        },
      }));
    const levels = new Map([
      ['1', gauges(100, 90)],
      ['2', gauges(5000, 7)],
      ['3', gauges(100, 80)],
    ]);
    const { readings } = new Totals(summableLevels(levels));
    assert.deepEqual(
      readings.map(({ metric }) => metric.dataPoints.map(({ value }) => value)),
      [[5000], [7]],
    );
  });
});

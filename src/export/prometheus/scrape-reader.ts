// Only one process or thread can hold a port, and a scrape must count them all. So each tries to bind it, and
// those that fail link to the one that has. The cluster's own channel would not do: the application sees its
// messages, and under pm2 the primary is not ours.
import { request } from 'node:http';
import { threadId } from 'node:worker_threads';
import { diag } from '@opentelemetry/api';
import { PrometheusSerializer } from '@opentelemetry/exporter-prometheus/build/src/PrometheusSerializer';
import type { Resource } from '@opentelemetry/resources';
import {
  AggregationTemporality,
  InstrumentType,
  type MetricData,
  MetricReader,
} from '@opentelemetry/sdk-metrics';
import { realTimers } from '../../base/real-timers';
import { UNTRACED, withContext } from '../../spans/shared-api';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../../base/version';
import { warnOnce } from '../../base/warn';
import { positiveNumber, variable } from '../../config/destinations';
import { collectNow } from '../collect-now';
import { Link, LINK_PROTOCOL, type Message } from './link';
import { type Holder, ScrapeServer } from './scrape-server';
import { type Reading, readingsOf } from './totals';

const RETRY_MS = 100;
/** The holder may be ending just as a worker links. Only a port that refuses so often is someone else's. */
const MAX_REFUSALS = 3;
const TAKEN_RETRY_MS = 30_000;
const LINK_WAIT_MS = 1000;
const COUNTING = new Set([
  InstrumentType.COUNTER,
  InstrumentType.OBSERVABLE_COUNTER,
  InstrumentType.HISTOGRAM,
]);

export class ScrapeReader extends MetricReader {
  readonly #holder: Holder;
  #server: ScrapeServer | undefined;
  #link: Link | undefined;
  #linking: Promise<unknown> | undefined;
  #lastTotals: Reading[] = [];
  #refusals = 0;
  #stopped = false;

  constructor(resource: Resource) {
    // Increases are added up by the holder, so a count stays when its worker ends.
    super({
      aggregationTemporalitySelector: (type) =>
        AggregationTemporality[COUNTING.has(type) ? 'DELTA' : 'CUMULATIVE'],
      otelComponentType: 'prometheus_http_text_metric_exporter',
    });
    const service = resource.getRawAttributes().find(([name]) => name === 'service.name')?.[1];
    const named = typeof service === 'string' && !service.startsWith('unknown_service');
    this.#holder = {
      host: variable('OTEL_EXPORTER_PROMETHEUS_HOST'),
      port: positiveNumber('OTEL_EXPORTER_PROMETHEUS_PORT') ?? 9464,
      linkPath: `/${named ? encodeURIComponent(service) : ''}`,
      name: threadId > 0 ? `${process.pid}.${threadId}` : String(process.pid),
      read: async () => {
        const { resourceMetrics, errors } = await this.collect();
        if (errors.length > 0) diag.error('Collecting metrics failed', ...errors);
        await resource.waitForAsyncAttributes?.();
        return readingsOf(resourceMetrics.scopeMetrics);
      },
      serialize: (readings) =>
        new PrometheusSerializer().serialize({
          resource,
          scopeMetrics: readings.map(({ scope, metric }) => ({ scope, metrics: [metric as MetricData] })),
        }),
    };
    this.#holdOrLink();
  }

  /** For an exit: leaves the last counts with the other processes. A socket takes a short message at once. */
  exportNow(): void {
    const readings = readingsOf(collectNow(this).scopeMetrics);
    void this.#link?.send({ kind: 'readings', readings });
    this.#server?.share(readings);
  }

  protected async onForceFlush(): Promise<void> {
    if (this.#linking) await this.#linked();
    await (this.#link ? this.#report(this.#link) : this.#server?.gather());
  }

  protected async onShutdown(): Promise<void> {
    this.#stopped = true;
    this.#server?.freePort();
    await this.onForceFlush();
    this.#server?.dismissWorkers();
    this.#link?.close();
  }

  #holdOrLink(): void {
    if (this.#stopped) return;
    this.#server = new ScrapeServer(this.#holder, this.#lastTotals);
    this.#server.listen(({ code }) => {
      this.#server = undefined;
      if (code !== 'EADDRINUSE') warnOnce(`Metrics cannot be served on port ${this.#holder.port} (${code}).`);
      else if (this.#refusals < MAX_REFUSALS) this.#linking = this.#linkToHolder();
      else {
        const advice = 'Set OTEL_EXPORTER_PROMETHEUS_PORT to a free one.';
        warnOnce(`Metrics are not served, because another program has port ${this.#holder.port}. ${advice}`);
        this.#refusals = MAX_REFUSALS - 1;
        this.#tryAgainIn(TAKEN_RETRY_MS);
      }
    });
  }

  #tryAgainIn(ms: number): void {
    realTimers.setTimeout(() => this.#holdOrLink(), ms).unref();
  }

  #linkToHolder(): Promise<unknown> {
    const { host = '127.0.0.1', port, linkPath: path, name } = this.#holder;
    const headers = {
      connection: 'upgrade',
      upgrade: LINK_PROTOCOL,
      'user-agent': `${PACKAGE_NAME}/${PACKAGE_VERSION}`,
      'x-worker': name,
    };
    const target = {
      host: { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host,
      port,
      path,
      headers,
      agent: false,
    };
    const asking = withContext(UNTRACED, () => request(target));
    asking.on('socket', (socket) => socket.unref()).on('error', () => {});
    asking.on('response', () => asking.destroy());
    asking.on('upgrade', (response, socket, head) => {
      if (response.headers.upgrade !== LINK_PROTOCOL) return void socket.destroy();
      this.#refusals = 0;
      const link: Link = new Link(
        socket,
        head,
        (message) => this.#hear(message, link),
        () => {
          this.#link = undefined;
          this.#holdOrLink();
        },
      );
      this.#link = link;
    });
    return new Promise((resolve) => {
      asking.end().on('close', () => {
        resolve((this.#linking = undefined));
        if (this.#link) return;
        this.#refusals++;
        this.#tryAgainIn(RETRY_MS);
      });
    });
  }

  /** A short job may end before it has linked, and nothing else would keep it alive until then. */
  async #linked(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      this.#linking,
      new Promise((resolve) => (timer = realTimers.setTimeout(resolve, LINK_WAIT_MS, undefined))),
    ]);
    realTimers.clearTimeout(timer);
  }

  #hear(message: Message, link: Link): void {
    if (message.kind === 'totals') this.#lastTotals = message.readings;
    else this.#report(link).catch(() => link.close());
  }

  async #report(link: Link): Promise<void> {
    await link.send({ kind: 'readings', readings: await this.#holder.read() });
  }
}

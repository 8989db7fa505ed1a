// Runs the real programs on free loopback ports, with the config files that compose mounts.
import assert from 'node:assert/strict';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { locate } from '../../scripts/stack/locate';
import { startRefusingPort } from '../start/child';
import { collectorConfigs, compose, configOf, flagOf, mountedAt, ROOT } from './files';

const taken = new Set<number>();

export async function freeAddress(): Promise<string> {
  const { port } = await startRefusingPort();
  if (taken.has(port)) return freeAddress();
  taken.add(port);
  return `127.0.0.1:${port}`;
}

/** Repeats `check` until it stops throwing. It is slow to poll, since each try is a query. */
export async function eventually<T>(check: () => Promise<T>, timeoutMs = 120_000): Promise<T> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(500);
    }
  }
}

export async function getJson(url: string): Promise<any> {
  const response = await fetch(url);
  const text = await response.text();
  assert.equal(response.status, 200, `${url}: ${text}`);
  return JSON.parse(text);
}

const isRunning = (child: ChildProcess) => child.exitCode === null && child.signalCode === null;

export async function kill(child: ChildProcess, signal: NodeJS.Signals = 'SIGKILL') {
  if (!isRunning(child)) return;
  child.kill(signal);
  await once(child, 'exit');
}

/** The processes and the data of one suite. */
export class Stack {
  #folder = mkdtempSync(join(tmpdir(), 'apidepth-stack-'));
  #children: ChildProcess[] = [];

  async stop() {
    await Promise.all(this.#children.map((child) => kill(child)));
    rmSync(this.#folder, { recursive: true, force: true });
  }

  /** Starts Node.js with only the given variables, so that no setting of the developer's leads it elsewhere. */
  node(args: string[], env: Record<string, string>) {
    const { PATH, TEST_CERTIFICATE } = process.env;
    const child = spawn(process.execPath, args, {
      cwd: ROOT,
      env: { PATH, TEST_CERTIFICATE, ...env },
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.#children.push(child);
    return child;
  }

  async #launch(program: string, args: string[], env: Record<string, string>, readyUrl: string) {
    const child = spawn(program, args, { cwd: this.#folder, env });
    this.#children.push(child);
    let log = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (log += chunk));
    await eventually(async () => {
      const ready = await fetch(readyUrl).then(
        (response) => response.ok,
        () => false,
      );
      assert.ok(ready || !isRunning(child), `${program} did not get ready:\n${log}`);
    });
    assert.ok(isRunning(child), `${program} exited:\n${log}`);
    return child;
  }

  #directory(name: string) {
    return mkdtempSync(join(this.#folder, name));
  }

  /** Reserves Jaeger's ports and disk. `start` can be called again after the process has ended. */
  async jaeger(prometheusAddress?: string) {
    const env = {
      JAEGER_PROMETHEUS_URL: `http://${prometheusAddress ?? (await freeAddress())}`,
      JAEGER_DATA_DIRECTORY: this.#directory('jaeger'),
      JAEGER_QUERY_HTTP_ENDPOINT: await freeAddress(),
      JAEGER_QUERY_GRPC_ENDPOINT: await freeAddress(),
      JAEGER_OTLP_GRPC_ENDPOINT: await freeAddress(),
    };
    const api = `http://${env.JAEGER_QUERY_HTTP_ENDPOINT}/api`;
    return {
      api: (path: string, parameters = {}) => getJson(`${api}/${path}?${new URLSearchParams(parameters)}`),
      otlpAddress: env.JAEGER_OTLP_GRPC_ENDPOINT,
      start: () => this.#launch(locate('jaeger'), [`--config=${configOf('jaeger')}`], env, `${api}/services`),
      /** The spans of a service's traces that have these tags, each with its `attributes` and `resource`. */
      async findSpans(service: string, tags = {}) {
        const query = new URLSearchParams({ service, tags: JSON.stringify(tags), limit: '100000' });
        const { data } = await getJson(`${api}/traces?${query}`);
        const plain = (list) => Object.fromEntries(list.map(({ key, value }) => [key, value]));
        return data.flatMap(({ spans, processes }) =>
          spans.map((span) => ({
            ...span,
            attributes: plain(span.tags),
            resource: plain(processes[span.processID].tags),
          })),
        );
      },
    };
  }

  /** Reserves the Collector's ports and disk. `start` can be called again after the process has ended. */
  async collector(jaegerAddress: string, probes: string[] = [], addedConfig?: string) {
    const env = {
      COLLECTOR_PROBE_INTERVAL: '1s',
      COLLECTOR_QUEUE_DIRECTORY: this.#directory('queue'),
      COLLECTOR_JAEGER_ENDPOINT: jaegerAddress,
      COLLECTOR_HEALTH_ENDPOINT: await freeAddress(),
      COLLECTOR_OTLP_GRPC_ENDPOINT: await freeAddress(),
      COLLECTOR_OTLP_HTTP_ENDPOINT: await freeAddress(),
      COLLECTOR_PROMETHEUS_ENDPOINT: await freeAddress(),
    };
    const configs = collectorConfigs();
    if (probes.length > 0) {
      const targets = probes.map((endpoint) => ({ endpoint }));
      configs[1] = join(this.#directory('probes'), 'probes.yaml');
      writeFileSync(configs[1], JSON.stringify({ receivers: { http_check: { targets } } }));
    }
    if (addedConfig) {
      const file = join(this.#directory('added'), 'added.yaml');
      writeFileSync(file, addedConfig);
      configs.push(file);
    }
    const args = configs.map((file) => `--config=${file}`);
    return {
      httpUrl: `http://${env.COLLECTOR_OTLP_HTTP_ENDPOINT}`,
      grpcUrl: `http://${env.COLLECTOR_OTLP_GRPC_ENDPOINT}`,
      metricsAddress: env.COLLECTOR_PROMETHEUS_ENDPOINT,
      start: () =>
        this.#launch(locate('otelcol-contrib'), args, env, `http://${env.COLLECTOR_HEALTH_ENDPOINT}`),
    };
  }

  /** Starts Alertmanager through compose's entry point, and gives its address. */
  async startAlertmanager(ALERT_URL: string) {
    const { entrypoint, command } = compose.services.alertmanager;
    const address = await freeAddress();
    const args = [
      mountedAt('alertmanager', entrypoint[1]),
      ...command.filter((flag) => !flag.startsWith('--storage.path')),
      `--storage.path=${this.#directory('alertmanager')}`,
      `--web.listen-address=${address}`,
    ];
    const PATH = [dirname(locate('alertmanager')), process.env.PATH].join(delimiter);
    await this.#launch(
      entrypoint[0],
      args,
      { ALERT_URL, PATH, TMPDIR: this.#folder },
      `http://${address}/-/ready`,
    );
    return address;
  }

  /** Starts Prometheus. Its config takes no variables, so it runs on a copy with other target files. */
  async startPrometheus(
    { collectors = [] as string[], applications = [] as string[], alertmanagers = [] as string[] },
    reserved?: string,
  ) {
    const config = configOf('prometheus');
    const copy = this.#directory('prometheus');
    cpSync(dirname(config), copy, { recursive: true });
    const labels = { __scrape_interval__: '2s', __scrape_timeout__: '2s' };
    for (const [name, targets] of Object.entries({ collectors, applications, alertmanagers })) {
      writeFileSync(join(copy, 'targets', `${name}.yaml`), JSON.stringify([{ targets, labels }]));
    }
    const address = reserved ?? (await freeAddress());
    const args = [
      `--config.file=${join(copy, basename(config))}`,
      `--storage.tsdb.path=${this.#directory('tsdb')}`,
      `--web.listen-address=${address}`,
      `--web.external-url=http://${address}`,
      `--web.user-assets=${mountedAt('prometheus', flagOf('prometheus', '--web.user-assets'))}`,
      ...compose.services.prometheus.command.filter((flag) => flag.startsWith('--enable-feature')),
    ];
    await this.#launch(locate('prometheus'), args, {}, `http://${address}/-/ready`);
    const api = async (path: string, parameters = {}) =>
      (await getJson(`http://${address}/api/v1/${path}?${new URLSearchParams(parameters)}`)).data;
    return {
      api,
      async query(query: string): Promise<{ labels: Record<string, string>; value: number }[]> {
        const { result } = await api('query', { query });
        return result.map(({ metric, value }) => ({ labels: metric, value: Number(value[1]) }));
      },
    };
  }
}

export type Prometheus = Awaited<ReturnType<Stack['startPrometheus']>>;

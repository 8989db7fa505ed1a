import { succeed } from '../test/support/packed';
import { measureColdStart } from './cold-start';
import { median, mib, table, withSpread } from './figures';
import { type Load, measure, startServer } from './server';
import type { Subject } from './subjects';

const RUNS = Number(process.env.BENCH_RUNS ?? 4);
/** The dearer subjects take part in fewer runs. */
const FULL_RUNS = process.env.BENCH_RUNS ? 0 : 1;
const LABELS = {
  stock: 'Stock OpenTelemetry',
  ours: '**apidepth-otel**',
  both: 'Stock and apidepth-otel together',
  sentry: 'Sentry, with inbound spans',
  datadog: 'Datadog, with inbound spans',
};

/** For each subject, what it has added in each of its runs. */
async function added(runs: readonly (readonly Subject[])[], load: Load) {
  const results: Awaited<ReturnType<typeof measure>>[] = [];
  for (const subjects of runs) {
    console.error(`${load.path}: run ${results.length + 1} of ${runs.length}`);
    results.push(await measure(['bare', ...subjects], load));
  }
  return (subject: Subject) =>
    results
      .filter((run) => subject in run)
      .map(({ [subject]: own, bare, stock }) => ({
        us: own.us - bare.us,
        bareUs: bare.us,
        ofStock: (own.us - bare.us) / (stock?.us - bare.us),
        bytes: own.bytes,
      }));
}

const oursOnly = (runs: number): Subject[][] => Array.from({ length: runs }, () => ['ours']);

/** V8 goes on compiling for about 30,000 requests, which a server soon has behind it. */
async function serverTable(path: string, client: string): Promise<string> {
  const all = Object.keys(LABELS) as Subject[];
  const runs = Array.from({ length: RUNS }, (_, run) => all.slice(0, run < FULL_RUNS ? undefined : 2));
  const of = await added(runs, { path, atOnce: 10, requestsATurn: 1000, warmUpTurns: 30, turns: 20 });
  const bareUs = median(of('stock').map((run) => run.bareUs)).toFixed(0);
  return table(
    [`${client} (${bareUs} µs untraced)`, 'CPU added to a request', 'Against stock', 'Bytes sent'],
    runs[0].map((subject) => [
      LABELS[subject],
      withSpread(
        of(subject).map(({ us }) => us),
        0,
        ' µs',
      ),
      subject === 'stock'
        ? ''
        : withSpread(
            of(subject).map(({ ofStock }) => ofStock),
            2,
          ),
      median(of(subject).map(({ bytes }) => bytes)).toFixed(0),
    ]),
  );
}

/** Each gives a table in Markdown. */
export const PARTS: Record<string, () => Promise<string>> = {
  https: () => serverTable('/https', '`node:https`'),
  fetch: () => serverTable('/fetch', 'fetch'),

  async start() {
    const { stock, ours, run } = await measureColdStart();
    const row = (label: string, ms: number) => [
      label,
      `${ms.toFixed(0)} ms`,
      ms === stock ? '' : (ms / stock).toFixed(2),
    ];
    return table(
      ['A short process', 'CPU added', 'Against stock'],
      [
        row('Stock OpenTelemetry, in a job of one call', stock),
        row('`register` with OTLP, in the same job', ours),
        row('`run`, in a process that makes no call', run),
      ],
    );
  },

  async 'in-flight'() {
    const rows: string[][] = [];
    for (const count of [1000, 10_000]) {
      const load = {
        path: `/together/${count}`,
        atOnce: 1,
        requestsATurn: 1,
        callsARequest: 10_000,
        warmUpTurns: 2,
        turns: 4,
      };
      const runs = (await added(oursOnly(3), load))('ours');
      rows.push([
        count.toLocaleString('en'),
        withSpread(
          runs.map(({ us }) => us),
          0,
          ' µs',
        ),
      ]);
    }
    return table(['Calls in flight', 'CPU added to a call'], rows);
  },

  async ai() {
    const runs = (
      await added(oursOnly(3), { path: '/chat', atOnce: 2, requestsATurn: 10, warmUpTurns: 5, turns: 15 })
    )('ours');
    const untraced = `${(median(runs.map(({ bareUs }) => bareUs)) / 1000).toFixed(1)} ms`;
    return table(
      ['An AI call', 'CPU untraced', 'CPU added'],
      [
        [
          'A prompt of 100 KB and a stream of 1,000 events',
          untraced,
          withSpread(
            runs.map(({ us }) => us / 1000),
            1,
            ' ms',
          ),
        ],
      ],
    );
  },

  async memory() {
    const server = await startServer('ours');
    const heapAfter = async (requestsATurn: number): Promise<string> => {
      await server.turn({ path: '/https', atOnce: 10, requestsATurn });
      return mib(await server.ask('/heap'));
    };
    const heaps = [await heapAfter(20_000), await heapAfter(180_000)];
    await server.stop();
    const summary: number[] = JSON.parse(
      await succeed(process.execPath, ['--import=tsx', '--expose-gc', 'bench/summary-memory.ts']),
    );
    return table(
      ['Heap in use', 'Before', 'After'],
      [
        ['The server, from 20,000 to 200,000 calls', ...heaps],
        ['The report of `run`, from 100,000 to 1,000,000 calls', ...summary.map(mib)],
      ],
    );
  },
};

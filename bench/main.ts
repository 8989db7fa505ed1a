// npm run bench [-- fetch start-up ...]. With no names it runs every part and writes docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import '../test/support/certificate';
import { askOnce, interleave, startChild } from './processes';
import { measureRouteLookup } from './route-lookup';
import { measureStartup } from './startup';

type Row = [measure: string, result: string, target: string];

const PAGE = join(__dirname, '..', 'docs', 'performance.md');
const GENERATIONS = Number(process.env.BENCH_PROCESSES ?? 3);
const SUBJECTS = ['bare', 'ours', 'stock', 'metricsOnly', 'apidepth', 'probe', 'besideStock'];

const us = (value: number): string => `${value.toFixed(1)} µs`;
const mib = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(2)} MiB`;

async function cpuRows(transport: string): Promise<Row[]> {
  const variants = SUBJECTS.map((subject) => [subject, transport]);
  const [bare, ours, stock, metricsOnly, apidepth, probe, besideStock] = await interleave(
    'call-cost.ts',
    variants,
    GENERATIONS,
    64,
  );
  const name = transport === 'https' ? '`node:https`' : 'fetch';
  return [
    [`${name}: a bare call`, us(bare), ''],
    [
      `${name}: added by us, against stock`,
      `${us(ours)} / ${us(stock)} = **${(ours / stock).toFixed(2)}**`,
      'at most 0.6',
    ],
    [
      `${name}: added at \`sampleRate: 0\`, against \`apidepth\``,
      `${us(metricsOnly)} / ${us(apidepth)}`,
      'no more',
    ],
    [
      `${name}: added by the least probe, against stock`,
      `${us(probe)} / ${us(stock)} = ${(probe / stock).toFixed(2)}`,
      '',
    ],
    [`${name}: added by us and stock together`, us(besideStock), ''],
  ];
}

const PARTS: Record<string, () => Promise<Row[]>> = {
  https: () => cpuRows('https'),
  fetch: () => cpuRows('fetch'),

  async 'other-host'() {
    const { https, fetch } = await askOnce('other-host.ts');
    return [
      [
        'A host that is no vendor: `node:https`, fetch',
        `${https.toFixed(2)} µs, ${fetch.toFixed(2)} µs`,
        'under 2 µs',
      ],
    ];
  },

  async lookup() {
    const { routes, oursNs, findMyWayNs } = measureRouteLookup();
    return [
      [
        `A template from ${routes} GitHub routes, against \`find-my-way\``,
        `${oursNs.toFixed(0)} ns / ${findMyWayNs.toFixed(0)} ns`,
        'no more',
      ],
    ];
  },

  async 'start-up'() {
    const { peerMs, oursMs } = measureStartup();
    return [
      [
        `Import and construction, above the ${peerMs.toFixed(0)} ms of \`@opentelemetry/instrumentation\``,
        `${oursMs.toFixed(1)} ms`,
        'under 15 ms',
      ],
    ];
  },

  async heap() {
    const { sixVendors, at100k, at1m, spans, measurements } = await askOnce('heap.ts');
    return [
      ['Heap with the six main vendors in use', mib(sixVendors), 'under 5 MiB'],
      ['Heap at 1,000,000 calls, above that at 100,000', mib(at1m - at100k), 'within 2 MiB'],
      [
        'Spans and measurements of those calls',
        `${spans.toLocaleString('en')} and ${measurements.toLocaleString('en')}`,
        'none missing',
      ],
    ];
  },

  async 'in-flight'() {
    const added: string[] = [];
    for (const together of ['1000', '10000']) {
      const [bare, ours] = await interleave(
        'in-flight.ts',
        [
          ['bare', together],
          ['ours', together],
        ],
        GENERATIONS,
        5,
      );
      added.push(`${us(ours)} on ${us(bare)}`);
    }
    return [
      [
        'Added CPU per call with 1,000 and with 10,000 in flight',
        added.join(', '),
        'no growth from our code',
      ],
    ];
  },

  async summary() {
    const { bytesAt100k, bytesAt1m } = await askOnce('summary-memory.ts');
    return [
      [
        'Memory of the `run` summary at 100,000 and at 1,000,000 calls',
        `${mib(bytesAt100k)}, ${mib(bytesAt1m)}`,
        'within 10%',
      ],
    ];
  },
};

/** Replaces the section of this major version of Node, and keeps those of the others. */
function writePage(table: string): void {
  const heading = `### Node ${Number.parseInt(process.versions.node)}\n`;
  const { version } = require('@opentelemetry/sdk-node/package.json');
  const section = `${heading}\nNode ${process.versions.node}, \`sdk-node\` ${version}, ${cpus().length} cores of ${cpus()[0]!.model}.\n\n${table}\n\n`;
  const [before, figures, after] = readFileSync(PAGE, 'utf8').split(
    /(?<=<!-- figures -->\n\n)|(?=<!-- end of figures -->)/,
  );
  const kept =
    after === undefined ? [] : figures!.split(/(?=^### )/m).filter((each) => !each.startsWith(heading));
  writeFileSync(PAGE, [before, ...[...kept, section].toSorted(), after ?? figures].join(''));
}

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !(name in PARTS));
  if (unknown)
    throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}.`);
  const server = await startChild('vendor-server.ts');
  process.env.BENCH_PORTS = JSON.stringify(server.greeting);
  const rows: Row[] = [
    ['Measure', 'Result', 'Target'],
    ['---', '---', '---'],
  ];
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) rows.push(...(await PARTS[name]!()));
  server.stop();
  const table = rows.map((row) => `| ${row.join(' | ')} |`).join('\n');
  console.log(table);
  if (names.length === 0) writePage(table);
}

void main(process.argv.slice(2));

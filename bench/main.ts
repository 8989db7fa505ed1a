// npm run bench [-- fetch start ...]. With no names it runs every part and writes docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { PARTS } from './parts';

const PAGE = join(__dirname, '..', 'docs', 'performance.md');

function writePage(tables: readonly string[]): void {
  const { version } = require('@opentelemetry/sdk-node/package.json');
  const machine = `Measured on Node ${process.versions.node} with \`sdk-node\` ${version}, on ${cpus().length} cores of ${cpus()[0].model}.`;
  const figures = /(?<=<!-- figures -->\n)[^]*(?=<!-- end of figures -->)/;
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(figures, `\n${[machine, ...tables].join('\n\n')}\n\n`),
  );
}

async function main(names: string[]): Promise<void> {
  const unknown = names.find((name) => !(name in PARTS));
  if (unknown)
    throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}.`);
  const tables: string[] = [];
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
    tables.push(await PARTS[name]());
    console.log(`${tables.at(-1)}\n`);
  }
  if (names.length === 0) writePage(tables);
}

void main(process.argv.slice(2));

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fetchPackage } from './package-text';
import { SOURCES, type Source } from './sources';
import { checkCount, renderIndex, renderTable, type Table } from './tables';

const ROOT = join(__dirname, '..', '..');
const CACHE = join(ROOT, 'node_modules', '.cache', 'vendor-packages');

function tableFile(name: string): string {
  return join(ROOT, 'src', 'vendors', 'tables', `${name}.ts`);
}

function readTable({ vendor, packages }: Source): Table {
  const routes = Object.entries(packages).flatMap(([spec, read]) => {
    try {
      return read(fetchPackage(spec, CACHE));
    } catch (cause) {
      throw new Error(`${spec}: ${(cause as Error).message}`, { cause });
    }
  });
  const table = { vendor, packages: Object.keys(packages), routes: [...new Set(routes)].sort() };
  checkCount(table, existsSync(tableFile(vendor)) ? readFileSync(tableFile(vendor), 'utf8') : '');
  console.log(`${vendor}: ${table.routes.length} routes`);
  return table;
}

// All are read before any is written, so a failure leaves the tables as they were.
const tables = SOURCES.map(readTable);
for (const table of tables) writeFileSync(tableFile(table.vendor), renderTable(table));
writeFileSync(tableFile('index'), renderIndex(tables));

const { updateDocs } = require('./docs-table') as typeof import('./docs-table');
const page = join(ROOT, 'docs', 'vendors.md');
writeFileSync(page, updateDocs(readFileSync(page, 'utf8')));
execFileSync('npx', ['oxfmt', page]);

// `npm run vendors:update -- NAME…` remakes the named routes only, and `--offline` none. The docs' list of vendors
// is always written.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { expandRoutes } from '../../src/vendors/choices';
import { allSources, type Source } from './sources';
import { reader } from './layouts';
import { fetchPackage } from './package-text';
import { checkCount, renderRoutesFile, type Found } from './routes-file';

const ROOT = join(__dirname, '..', '..');
const CACHE = join(ROOT, 'node_modules', '.cache', 'vendor-packages');

function chooseSources(sources: readonly Source[]): readonly Source[] {
  const { values, positionals } = parseArgs({
    options: { offline: { type: 'boolean' } },
    allowPositionals: true,
  });
  if (values.offline) return [];
  if (positionals.length === 0) return sources;
  return positionals.map((name) => {
    const source = sources.find((each) => each.name === name);
    if (source === undefined) throw new Error(`src/vendors/data has no ${name}.source.ts`);
    return source;
  });
}

function readSource({ name, routesFile, packages, written }: Source): Found {
  const found = Object.entries(packages).map(([spec, layout]) => {
    try {
      const read = typeof layout === 'function' ? layout : reader(layout);
      const result = read(fetchPackage(spec, CACHE));
      return Array.isArray(result) ? { routes: result, operations: [] } : result;
    } catch (cause) {
      throw new Error(`${spec}: ${(cause as Error).message}`, { cause });
    }
  });
  const routes = [...new Set([...found.flatMap((each) => each.routes), ...expandRoutes(written)])].sort();
  const operations = [...new Set(found.flatMap((each) => each.operations))].sort();
  const all = { name, packages: Object.keys(packages), routes, operations };
  checkCount(all, existsSync(routesFile) ? readFileSync(routesFile, 'utf8') : '');
  console.log(`${name}: ${routes.length} routes, ${operations.length} operations`);
  return all;
}

// All are read before any is written, so a failure leaves the files as they were.
const files = chooseSources(allSources()).map(
  (source) => [source.routesFile, renderRoutesFile(readSource(source))] as const,
);
for (const [file, text] of files) writeFileSync(file, text);

// Only now, so that the catalog loads the new routes.
const { updateDocs } = require('./docs-list') as typeof import('./docs-list');
const page = join(ROOT, 'docs', 'vendors.md');
writeFileSync(page, updateDocs(readFileSync(page, 'utf8')));

import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { PROJECT_ROOT } from './support/run-script';

const SOURCE = join(PROJECT_ROOT, 'src');
/** A folder imports only from those before it. */
const FLOW = 'base capture vendors config facts spans metrics record report export start cli'.split(' ');
const IMPORT = /^(?:import|export) (type )?(?:[^;']*? from )?'([^']+)'|\b(require|import)\('([^']+)'\)/gm;
/** The first two are only for Node 20, which has no channel for a new request. The last reads a variable as it loads. */
const LATE_BUILT_INS = ['node:_http_agent', 'node:_http_client', 'node:cluster'];

function resolve(file: string, name: string) {
  if (!name.startsWith('.')) return name;
  const path = posix.join(posix.dirname(file), name);
  return existsSync(join(SOURCE, `${path}.ts`)) ? `${path}.ts` : `${path}/index.ts`;
}

const imports = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  // A vendor's source belongs to the generator of its routes.
  .filter((file) => file.endsWith('.ts') && !file.endsWith('.source.ts'))
  .flatMap((from) =>
    [...readFileSync(join(SOURCE, from), 'utf8').matchAll(IMPORT)].map(
      ([, type, declared, call, called]) => ({
        from,
        to: resolve(from, declared ?? called),
        typesOnly: type !== undefined || call === 'import',
        isRequire: call === 'require',
      }),
    ),
  );

const placeOf = (file: string) => (file.includes('/') ? FLOW.indexOf(file.split('/')[0]) : FLOW.length);

function assertNone(breaksTheRule: (each: (typeof imports)[number]) => boolean) {
  assert.deepEqual(
    imports.filter(breaksTheRule).map(({ from, to }) => `${from} imports ${to}`),
    [],
  );
}

describe('the imports', () => {
  it('are read from every folder', () => {
    const folders = imports.filter(({ from }) => from.includes('/')).map(({ from }) => from.split('/')[0]);
    assert.deepEqual(new Set(folders), new Set(FLOW));
  });

  it('flow one way', () => {
    assertNone(({ from, to }) => to.endsWith('.ts') && placeOf(to) > placeOf(from));
  });

  it('form no cycle between files, through types too', () => {
    const cycles: string[] = [];
    const visited = new Set<string>();
    function visit(file: string, path: string[]) {
      if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' → '));
      if (visited.has(file)) return;
      visited.add(file);
      for (const { to } of imports.filter(({ from }) => from === file)) visit(to, [...path, file]);
    }
    for (const { from } of imports) visit(from, []);
    assert.deepEqual(cycles, []);
  });

  it('are static, but for the parts that package.json names', () => {
    const parts = Object.keys(require('../package.json').imports);
    assertNone(({ to, isRequire }) => isRequire && !parts.includes(to) && !LATE_BUILT_INS.includes(to));
  });

  it('keep OpenTelemetry and sockets out of vendors/, facts/ and report/', () => {
    assertNone(({ from, to }) => /^(vendors|facts|report)\//.test(from) && to.startsWith('@opentelemetry/'));
    assertNone(
      ({ from, to, typesOnly }) =>
        /^(vendors|facts|report\/(summary|findings|text))\//.test(from) &&
        !typesOnly &&
        /^(node:(http|net|tls|dns|diagnostics)|capture\/)/.test(to),
    );
  });
});

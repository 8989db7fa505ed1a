import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { allSources } from '../../scripts/vendors/sources';
import { updateDocs } from '../../scripts/vendors/docs-list';
import { readPaths, toRoute } from '../../scripts/vendors/read-paths';
import { checkCount, renderRouteText, renderRoutesFile } from '../../scripts/vendors/routes-file';
import { apisOf, catalogVendors } from '../../src/vendors/catalog-vendors';
import { expandChoices } from '../../src/vendors/choices';
import { branchOfText } from '../../src/vendors/route-text';
import { RouteTree } from '../../src/vendors/route-tree';

describe('the generator of routes', () => {
  const read = (text: string, known?: RegExp) => readPaths([{ path: 'sdk.js', text }], /\.get\(/g, known);

  it('reads each kind of string literal', () => {
    const paths = read('a.get("/a"); a.get(\n\'/b?beta=true\'); a.get(`/c/${encode(id)}/${file}.json`)');
    assert.deepEqual(
      paths.map((path) => toRoute(path)),
      ['/a', '/b', '/c/{}/{}.json'],
    );
  });

  it('fails on a call that it cannot read, and says where', () => {
    assert.throws(() => read('\na.get(url)'), /cannot read the path at sdk\.js:2: url/);
    assert.throws(() => read('a.get("/a/" + id)'), /cannot read the path/);
    assert.throws(() => toRoute('/a/${b}${c}'), /cannot make a route/);
    assert.deepEqual(read('a.get(url)', /^url/), []);
  });

  it('expands nested choices, and leaves other brackets', () => {
    assert.deepEqual(expandChoices('/a(|/(b|c))/(d)'), ['/a/(d)', '/a/b/(d)', '/a/c/(d)']);
  });

  it('writes a text that gives back its routes, links included', () => {
    const text = renderRouteText(['/', '/me -> /v1/users/{}', '/me/own', '/v1/users/{}/files/{+}:copy']);
    const tree = new RouteTree({ branches: [branchOfText(text)], text: () => text });
    assert.deepEqual(
      ['/', '/me', '/me/own', '/me/files/a/b:copy', '/v1/users/u/files/a:copy', '/v1/users'].map((path) =>
        tree.match(path),
      ),
      ['/', '/me', '/me/own', '/me/files/:id:copy', '/v1/users/:id/files/:id:copy', undefined],
    );
    assert.deepEqual(
      ['me', 'v1', 'own', '{}'].filter((word) => tree.hasWord(word)),
      ['me', 'v1', 'own'],
    );
  });

  it('fails when a count falls', () => {
    const found = { name: 'acme', packages: ['acme@1.0.0'], routes: ['/a', '/b/c'], operations: [] };
    checkCount(found, renderRoutesFile(found));
    assert.throws(
      () => checkCount({ ...found, routes: ['/a'] }, renderRoutesFile(found)),
      /fell from 2 to 1/,
    );
    assert.throws(() => checkCount({ ...found, routes: [] }, ''), /no routes/);
  });

  it('was run after the last change of a pinned version', () => {
    for (const { name, routesFile, packages } of allSources()) {
      const line = `// Source: ${Object.keys(packages).join(', ') || 'a written list'}\n`;
      assert.ok(readFileSync(routesFile, 'utf8').includes(line), name);
    }
  });

  it('has listed every vendor in the docs', () => {
    const page = readFileSync('docs/vendors.md', 'utf8');
    assert.equal(page, updateDocs(page));
    for (const { name } of catalogVendors()) assert.ok(page.includes(`\`${name}\``), name);
  });
});

describe("the catalog's data", () => {
  it('has a file for each vendor in its index, and no other', () => {
    const files = readdirSync('src/vendors/data', { recursive: true, encoding: 'utf8' });
    const names = files.flatMap((file) => /(?:^|[\\/])(?!index|shared)([\w-]+)\.ts$/.exec(file)?.[1] ?? []);
    assert.deepEqual(
      catalogVendors()
        .map(({ name }) => name)
        .toSorted(),
      names.toSorted(),
    );
  });

  it('has an entry that imports each file of generated routes', () => {
    const imported = catalogVendors()
      .flatMap(apisOf)
      .flatMap(({ generated = [] }) => generated);
    const unused = allSources().filter(({ routesFile }) => !imported.includes(require(routesFile).default));
    assert.deepEqual(
      unused.map(({ name }) => name),
      [],
    );
  });
});

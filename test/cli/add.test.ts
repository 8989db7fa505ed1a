import assert from 'node:assert/strict';
import { existsSync, readFileSync, truncateSync } from 'node:fs';
import fc from 'fast-check';
import { addVendor } from '../../src/cli/add/add-vendor';
import { routeOf } from '../../src/cli/add/spec-route';
import { writeVendor } from '../../src/cli/add/write-vendor';
import { loadConfig } from '../../src/config/config-file';
import { VendorCatalog } from '../../src/vendors/catalog';
import { parseHostRule } from '../../src/vendors/host-rule';
import { ENCODINGS, useScratchFolder } from '../config/scratch-folder';
import { runProgram } from '../support/run-script';
import { BIN } from './launch';

const YAML = `# Café API
openapi: 3.0.3
x-shared: &shared
  url: https://api.acme.test/v{major}
servers:
  - <<: *shared
    variables:
      major: { default: 1.0 }
paths:
  x-internal: true
  /users/{name}:
    get: { description: !odd tag, description: twice \x96 pasted }
`;
const ADDED = { hosts: ['api.acme.test'], routes: ['/v1.0/users/{name}'] };

describe('apidepth-otel add', () => {
  const { pathOf, write, warnings } = useScratchFolder();
  const config = () => readFileSync(pathOf(), 'utf8');
  const written = (name = 'acme') => JSON.parse(config()).extraVendors[name];
  const openapi = (rest: object) => ({ openapi: '3.1.0', paths: { '/users/{name}': {} }, ...rest });
  const add = (spec: string | object, hosts: string[] = [], name = 'acme') =>
    addVendor(
      name,
      write(spec, 'spec'),
      hosts.map((host) => parseHostRule(host)!),
    ).join('\n');
  const endpointOf = (host: string, path: string) =>
    new VendorCatalog(loadConfig().settings).identify(host, 443, path);

  it('writes a vendor that the other commands then know, and says what it added', async () => {
    write(YAML, 'openapi.yaml');
    const command = (...args: string[]) =>
      runProgram(process.execPath, [BIN, ...args], { cwd: pathOf('.'), env: { APIDEPTH_CONFIG: undefined } });
    assert.deepEqual(await command('add', 'acme', 'openapi.yaml'), {
      code: 0,
      stderr: '',
      stdout: `Added 1 host and 1 route of acme to ${pathOf()}.\n\nHosts\n  api.acme.test\n\nRoutes\n  /v1.0/users/{name}\n`,
    });
    const [explained, missing] = await Promise.all([
      command('explain', 'api.acme.test/v1.0/users/alice'),
      command('add', 'acme', 'missing.yaml'),
    ]);
    assert.match(explained.stdout, /^Vendor +acme\nTemplate +\/v1\.0\/users\/:name\n/);
    assert.deepEqual(
      [missing.code, missing.stderr],
      [1, 'apidepth-otel: missing.yaml cannot be read: there is no such file\n'],
    );
  });

  for (const [name, encode] of Object.entries(ENCODINGS)) {
    it(`reads a spec in ${name}, and keeps a config file in it`, () => {
      const file = (more = '') => `{\n\t// café\n\t"sampleRate": 1${more}\n}\n`;
      const vendor = JSON.stringify({ acme: ADDED }, undefined, '\t').replaceAll('\n', '\n\t');
      write(encode(file()));
      add(encode(YAML));
      assert.deepEqual(readFileSync(pathOf()), encode(file(`,\n\t"extraVendors": ${vendor}`)));
    });
  }

  const open = (name: string, value: string) => ({ [name]: { default: value } });
  for (const [url, variables, hosts, bases] of [
    [
      'https://{region}.acme.test/{v}/',
      { region: { default: 'us', enum: ['us', 'eu'] }, v: { enum: ['v1', 'v2'] } },
      ['us.acme.test', 'eu.acme.test'],
      ['/v1', '/v2'],
    ],
    [
      'https://{tenant}.acme.test:{port}/{basePath}',
      { ...open('tenant', 'demo'), port: { default: 8443 }, ...open('basePath', 'api') },
      ['demo.acme.test:8443', '*.acme.test:8443'],
      ['/api'],
    ],
    [
      'https://{shop}.acme.test/{account}/api',
      { ...open('shop', '<yours>'), ...open('account', 'demo') },
      ['*.acme.test'],
      ['/{account}/api'],
    ],
    ['https://{company}.co.uk', open('company', 'acme'), ['acme.co.uk'], ['']],
    [
      '{scheme}://{host}{root}',
      { ...open('scheme', 'https'), ...open('host', 'acme.test:443'), ...open('root', '/api/v3') },
      ['acme.test'],
      ['/api/v3'],
    ],
    ['{base}/v2', open('base', 'https://api.acme.test/rest'), ['api.acme.test'], ['/rest/v2']],
    ['api.acme.test/v1', {}, ['api.acme.test'], ['/v1']],
    ['//jo:hunter2@API.acme.test', {}, ['api.acme.test'], ['']],
    ['http://localhost', {}, ['localhost:80'], ['']],
  ] as const) {
    it(`reads the server ${url}`, () => {
      add(openapi({ servers: [{ url, variables }] }));
      assert.deepEqual(written(), { hosts, routes: bases.map((base) => `${base}/users/{name}`) });
    });
  }

  it('reads Swagger 2', () => {
    add({ swagger: '2.0', host: 'api.acme.test', basePath: '/v2/', paths: { '/': {}, '/pets/{petId}': {} } });
    assert.deepEqual(written(), { hosts: ['api.acme.test'], routes: ['/v2', '/v2/pets/{petId}'] });
  });

  it('follows $ref, and the servers of a path or an operation, but fetches nothing', () => {
    write('post:\n  servers: [{ url: "https://files.acme.test/up" }]\nget: {}', 'paths/file s.yaml');
    add(
      openapi({
        servers: [{ url: 'https://api.acme.test/v1' }],
        paths: {
          '/files': { $ref: 'paths/file%20s.yaml' },
          '/token': { $ref: '#/components/pathItems/a~1b' },
          '/loop': { $ref: '#/paths/~1loop' },
          '/remote': { $ref: 'https://specs.acme.test/a.json' },
        },
        components: { pathItems: { 'a/b': { servers: [{ url: 'https://auth.acme.test' }], post: {} } } },
      }),
    );
    assert.deepEqual(written(), {
      hosts: ['api.acme.test', 'files.acme.test', 'auth.acme.test'],
      routes: ['/v1/files', '/up/files', '/token', '/v1/loop', '/v1/remote'],
    });
    assert.match(warnings(), /^.*\/loop .*circle\n.*\/remote .*not fetched$/);
  });

  for (const servers of [
    undefined,
    [{ url: '/v1' }],
    [{ url: './v1' }],
    [{ url: '{{baseUrl}}/v1' }],
    [{ url: 'https://{host}/v1' }],
  ]) {
    it(`asks for --host with the servers ${JSON.stringify(servers)}, once`, () => {
      assert.throws(() => add(openapi({ servers })), /names no host: give one with --host/);
      assert.ok(!existsSync(pathOf()));
      add(openapi({ servers }), ['https://jo:hunter2@a.test']);
      assert.deepEqual(written(), { hosts: ['a.test'], routes: [`${servers ? '/v1' : ''}/users/{name}`] });
      assert.match(add(openapi({ servers })), /already has every host and route/);
    });
  }

  it("takes the path of --host in place of the spec's base path", () => {
    add(YAML, ['gateway.test/acme']);
    assert.equal(endpointOf('gateway.test', '/acme/users/jo')?.template, '/acme/users/:name');
    assert.equal(endpointOf('gateway.test', '/other'), undefined);
  });

  it("takes only its base path of a host that is another vendor's", () => {
    for (const name of ['billing', 'stock'])
      add(openapi({ servers: [{ url: `https://gateway.test/${name}` }] }), [], name);
    const vendors = ['billing', 'stock'].map(
      (name) => endpointOf('gateway.test', `/${name}/users/jo`)?.vendor.name,
    );
    assert.deepEqual(vendors, ['billing', 'stock']);
  });

  for (const [path, called, template] of [
    ['/orgs/{org.id}/{user name}', '/orgs/a/b', '/orgs/:org_id/:user_name'],
    ['/v1/{name=shelves/*/books/**}', '/v1/shelves/a/books/b/c', '/v1/shelves/:id/books/:name'],
    ['/v1/{+name}:cancel', '/v1/job:cancel', '/v1/:name:cancel'],
    ['/{bucket+}/raw/{key+}', '/a/raw/b/c', '/:bucket/raw/:key'],
    ['/years/{year:\\d{4}}/*/x*', '/years/2024/a/xy', '/years/:year/:id/x:id'],
    ['/{Bucket}?acl#Action=Get', '/photos', '/:Bucket'],
    ['search{?q,page}', '/search?q=a', '/search'],
    ["/Users('{id}')/my files", "/Users('jo')/my%20files", "/Users(':id')/my%20files"],
  ]) {
    it(`turns the path ${path} into ${template}`, () => {
      add(openapi({ paths: { [path]: {} } }), ['a.test']);
      assert.deepEqual([endpointOf('a.test', called)?.template, warnings()], [template, '']);
    });
  }

  it('names a path that no route can say, and adds the rest', () => {
    assert.equal(routeOf('/a/{b'), undefined);
    add(openapi({ paths: { '/a/{b': {}, '/c': {} } }), ['a.test']);
    assert.deepEqual(written().routes, ['/c']);
    assert.match(warnings(), /the path "\/a\/\{b" is left out/);
  });

  it('adds only what is new, around comments, and changes nothing when run again', () => {
    const file = (host: string, route: string) => `{
  "extraVendors": {
    "Acme": {
      "expectedStatuses": [404], // look-ups
      "hosts": [
        "own.acme.test"${host && ','} // ours, really${host}
      ],
      "routes": [
        "/v1.0/users/:who", /* by hand */${route}
      ],
    },
  },
}`;
    write(file('', ''));
    const spec = `${YAML}  /teams: {}\n`;
    assert.match(add(spec), /^Added 1 host and 1 route/);
    assert.match(add(spec), /already has/);
    assert.equal(config(), file('\n        "api.acme.test"', '\n        "/v1.0/teams",'));
  });

  it('keeps every setting and comment, whatever the layout of the file', () => {
    const gap = fc.constantFrom('', ' ', '\n', '\r\n  ', '/* a, ] */', ' // b, }\n');
    const vendors = fc.constantFrom(
      '',
      '"extraVendors"_:_null',
      '"extraVendors":{_}',
      '"extraVendors":{_"b":"b.test"_,_}',
      '"extraVendors":{"acme":_"own.test"_}',
      '"extraVendors":{"acme":[_"own.test"_,_]}',
      '"extraVendors":{"acme":{_"hosts":"own.test",_"routes":[_]_}}',
    );
    const keeps = (part: string, gaps: string[]) => {
      const text = `_{_"sampleRate":0.5_,_${part}_}_`.replace(/_/g, () => gaps.pop()!);
      write(text);
      writeVendor(pathOf(), 'acme', ADDED);
      const comments = (of: string) => of.match(/a, \]|b, \}/g);
      assert.deepEqual(
        [comments(config()), loadConfig().settings.sampleRate, warnings()],
        [comments(text), 0.5, ''],
      );
      assert.equal(endpointOf('api.acme.test', '/v1.0/users/jo')?.template, '/v1.0/users/:name');
      for (const host of ['own.test', 'b.test'])
        assert.equal(endpointOf(host, '/') !== undefined, part.includes(host));
    };
    fc.assert(fc.property(vendors, fc.array(gap, { minLength: 12, maxLength: 12 }), keeps), {
      seed: 3,
      numRuns: 150,
    });
  });

  for (const [spec, fault] of [
    ['openapi: 3.0.0\npaths:\n  /a: [\n/b: {', /spec cannot be read: line \d/],
    ['{\n"openapi": "3.0.0"\n"paths": {}}', /spec cannot be read: line 3: comma expected/],
    ['<html>Sign in</html>', /is not OpenAPI 3 or Swagger 2/],
    ['', /is not OpenAPI 3 or Swagger 2/],
    ['openapi: 3.1.0\nwebhooks: {}', /has no paths/],
    [Buffer.from('openapi: 3.1.0\npaths:\n  /café: {}', 'latin1'), /save it as UTF-8/],
  ] as const) {
    it(`refuses ${JSON.stringify(String(spec))}`, () => assert.throws(() => add(spec, ['a.test']), fault));
  }

  it('leaves a broken config file as it is', () => {
    write('{ "sampleRate": }');
    assert.throws(() => add(YAML), /nothing was added to .*apidepth\.config\.json: line 1/);
    assert.equal(config(), '{ "sampleRate": }');
  });

  it('adds the servers behind a $ref to an operation, to its servers or to one server', () => {
    write({ servers: [{ url: 'https://files.acme.test' }] }, 'operations/upload.json');
    write({ url: 'https://search.acme.test' }, 'operations/one.json');
    const paths = {
      '/upload': { post: { $ref: './operations/upload.json' } },
      '/users': { get: {} },
    };
    add(openapi({ servers: [{ url: 'https://api.acme.test' }], paths }));
    assert.deepEqual(written().hosts, ['files.acme.test', 'api.acme.test']);

    write({ list: [{ $ref: './one.json' }] }, 'operations/servers.json');
    write({ servers: { $ref: './servers.json#/list' } }, 'operations/search.json');
    add(openapi({ paths: { '/search': { get: { $ref: './operations/search.json' } } } }));
    assert.equal(written().hosts.at(-1), 'search.acme.test');
  });

  for (const [content, message] of [
    [{ info: { name: 'Acme' }, item: [] }, /is a Postman collection, not OpenAPI: convert it/],
    [{ log: { version: '1.2', entries: [] } }, /is a HAR recording, not OpenAPI: .*extraVendors/],
    [{ data: { __schema: {} } }, /is a GraphQL schema.*"kind": "graphql"/],
  ] as const) {
    it(`names the format of ${JSON.stringify(content)}, and the next step`, () =>
      assert.throws(() => add(content), message));
  }

  it("keeps the templates of a catalog's vendor, and adds only what is new", () => {
    const samples = ['/v1/files/file-abc', '/v1/chat/completions', '/v1/audio/speech'];
    const templates = () => samples.map((path) => endpointOf('api.openai.com', path)?.template);
    const paths = { '/files/{file_id}': {}, '/audio/{kind}': {}, '/gadgets/{gadget}': {} };
    write({});
    const before = templates();
    const lines = add(openapi({ servers: [{ url: 'https://api.openai.com/v1' }], paths }), [], 'openai');
    assert.match(lines, /catalog already covers 2 of/);
    assert.deepEqual(templates(), before);
    assert.equal(endpointOf('api.openai.com', '/v1/gadgets/zoe')?.template, '/v1/gadgets/:gadget');
  });

  for (const [megabytes, flags, limit] of [
    [1000, [], /over the limit of 100 MB\n$/],
    [1000, ['--max-old-space-size=128'], /over the limit of \d+ MB \(100 MB with a larger/],
    [60, ['--max-old-space-size=128'], /over the limit of \d+ MB \(100 MB with a larger/],
  ] as const) {
    it(`refuses a file of ${megabytes} MB in one line, with the flags [${flags.join()}]`, async () => {
      truncateSync(write('', 'huge.json'), megabytes * 1e6);
      const args = [...flags, BIN, 'add', 'acme', 'huge.json'];
      const { code, stderr } = await runProgram(process.execPath, args, { cwd: pathOf('.') });
      assert.deepEqual([code, stderr.split('\n').length], [1, 2]);
      assert.match(stderr, limit);
    });
  }
});

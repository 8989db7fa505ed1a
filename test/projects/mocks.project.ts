import assert from 'node:assert/strict';
import { join } from 'node:path';
import { childProject } from '../support/child-project';
import { startOtlpReceiver } from '../support/otlp-receiver';
import { runProgram } from '../support/run-script';
import { startScriptedVendor, useScriptedVendor } from '../support/scripted-vendor';

const PACKAGES = {
  '@opentelemetry/api': '1.9.1',
  msw: '2.15.0',
  nock14: 'npm:nock@14.0.17',
  nock15: 'npm:nock@15.0.2',
  'proxy-agent': '6.5.0',
};

const PRELUDE = `
  const { once } = require('node:events');
  const { ORIGIN } = process.env;
  new (require('apidepth-otel').ApidepthInstrumentation)({ extraVendors: { acme: '127.0.0.1' } });
  const seen = [];
  require('node:diagnostics_channel').subscribe('apidepth-otel:call', (call) => seen.push(call.template + ' ' + call.outcome));
  const get = async (url, options = {}) => {
    const [response] = await once(require(new URL(url).protocol.slice(0, -1)).get(url, options), 'response');
    await once(response.resume(), 'end');
    return response.statusCode;
  };
  const clients = { get, fetch: (url, options) => fetch(url, options).then(async (response) => (await response.text(), response.status)) };
  const print = (result) => setTimeout(() => process.stdout.write(JSON.stringify(result), () => process.exit()), 50);`;

const nock = (name: string) => `
  // nock 15 needs it, and Node 20 lacks it.
  Promise.withResolvers ??= () => {
    const result = {};
    result.promise = new Promise((resolve, reject) => Object.assign(result, { resolve, reject }));
    return result;
  };
  const { default: nock = require('${name}') } = require('${name}');
  nock(ORIGIN, { allowUnmocked: true }).persist()
    .get('/mocked').reply(503, 'down')
    .get('/broken').replyWithError(Object.assign(new Error('reset'), { code: 'ECONNRESET' }))
    .get('/slow').delay(5000).reply(200);`;

const MOCKS = {
  'nock 14': nock('nock14'),
  'nock 15': nock('nock15'),
  'msw 2': `
    const { delay, http, HttpResponse } = require('msw');
    require('msw/node').setupServer(
      http.get(ORIGIN + '/mocked', () => new HttpResponse('down', { status: 503 })),
      http.get(ORIGIN + '/broken', () => HttpResponse.error()),
      http.get(ORIGIN + '/slow', () => delay(5000)),
    ).listen({ onUnhandledRequest: 'bypass' });`,
};

const CALLS = `
  (async () => {
    const send = clients[process.env.CLIENT];
    const results = [];
    for (const path of ['/mocked', '/users', '/mocked', '/broken', '/slow', '/orders?status=500', '/items?act=reset']) {
      const signal = path === '/slow' ? AbortSignal.timeout(300) : undefined;
      results.push(await send(ORIGIN + path, { signal }).catch(() => 'failed'));
    }
    results.push(await send(process.env.CLOSED_ORIGIN + '/closed').catch(() => 'failed'));
    print({ results, seen });
  })();`;

const THROUGH_PROXY_AGENT = `
  let started = 0;
  require('node:diagnostics_channel').subscribe('apidepth-otel:call-start', () => started++);
  get(ORIGIN + '/users', { agent: new (require('proxy-agent').ProxyAgent)({ getProxyForUrl: () => '' }) })
    .then(() => print({ started, seen }));`;

for (const protocol of ['http', 'https'] as const) {
  describe(`libraries that stand between a client and its server, over ${protocol}`, () => {
    const vendor = useScriptedVendor(protocol);

    async function run(source: string, CLIENT = 'get', more = {}) {
      const project = await childProject(PACKAGES, { 'app.cjs': PRELUDE + source });
      const closed = await startScriptedVendor(protocol);
      await closed.close();
      const env = {
        ...more,
        CLIENT,
        CLOSED_ORIGIN: closed.origin('127.0.0.1'),
        ORIGIN: vendor.origin('127.0.0.1'),
        NODE_TLS_REJECT_UNAUTHORIZED: '0',
      };
      const { code, stdout, stderr } = await runProgram(process.execPath, [join(project, 'app.cjs')], {
        env,
      });
      assert.equal(code, 0, stderr);
      return JSON.parse(stdout);
    }

    for (const [name, mock] of Object.entries(MOCKS)) {
      for (const client of ['get', 'fetch']) {
        it(`${name} and ${client}: only what is passed on to a server is a call`, async () => {
          assert.deepEqual(await run(mock + CALLS, client), {
            results: [503, 200, 503, 'failed', 'failed', 500, 'failed', 'failed'],
            seen: ['/users success', '/orders server_error', '/items network_error', '/closed network_error'],
          });
        });
      }
    }

    it("a request that has made a mocked call still counts in its route's average", async () => {
      const source = `${nock('nock14')}
        const server = require('node:http').createServer(async (request, response) => {
          await get(ORIGIN + (request.url.includes('?') ? '/users' : '/mocked'));
          response.end();
        }).listen(0, 'localhost', async () => {
          for (const path of ['/page?real', '/page']) await get('http://localhost:' + server.address().port + path);
          server.close();
        });`;
      const project = await childProject(PACKAGES, { 'app.cjs': PRELUDE + source });
      const args = ['apidepth-otel', 'run', '--json', '-', '--', 'node', 'app.cjs'];
      const env = { ORIGIN: vendor.origin('127.0.0.1'), NODE_TLS_REJECT_UNAUTHORIZED: '0' };
      const [{ requests, calls }] = JSON.parse(
        (await runProgram('npx', args, { cwd: project, env })).stdout,
      ).routes;
      assert.deepEqual([requests, calls], [2, 1]);
    });

    for (const [name, mock] of Object.entries(MOCKS)) {
      it(`${name} lets an export through`, async () => {
        const receiver = await startOtlpReceiver();
        const source = `const { flush } = require('apidepth-otel/sdk').startApidepth(); ${mock}
          get(ORIGIN + '/users').then(flush).then(() => print('done'));`;
        const env = {
          OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
          OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
          APIDEPTH_EXIT_WAIT_MS: '0',
        };
        await run(source, 'get', env).finally(() => receiver.close());
        assert.deepEqual(
          receiver.spans.map((span) => span.name),
          ['GET /users'],
        );
      });
    }

    it('proxy-agent with no proxy makes one call', async () => {
      assert.deepEqual(await run(THROUGH_PROXY_AGENT), { started: 1, seen: ['/users success'] });
    });
  });
}

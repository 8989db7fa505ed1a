import assert from 'node:assert/strict';
import { REGISTER, type World, runNode, startWorld } from '../../start/child';
import { startHttpServer } from '../../support/server';

const REPLIES = {
  '/v1/chat/completions': [200, { model: 'gpt-4o-2024-08-06', choices: [] }],
  '/graphql': [200, { errors: [{ extensions: { code: 'THROTTLED' } }] }],
  '/orders/12345/': [503, {}],
};

describe('what Apidepth gets from a process under register', () => {
  let world: World;
  let vendor: Awaited<ReturnType<typeof startHttpServer>>;

  beforeEach(async () => {
    world = await startWorld();
    vendor = await startHttpServer((request, response) => {
      const [status, body] = REPLIES[request.url!];
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    });
  });
  afterEach(() => Promise.all([world.close(), vendor.close()]));

  async function callEach(env: object) {
    const host = `127.0.0.1:${vendor.port}`;
    const vendors = {
      ai: { hosts: host, kind: 'openai' },
      shop: { hosts: `${host}/graphql`, kind: 'graphql' },
    };
    const script = `(async () => {
      const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"query":"{ shop }"}' };
      for (const path of ${JSON.stringify(Object.keys(REPLIES))}) await (await fetch('http://${host}' + path, init)).text();
    })()`;
    const variables = { ...world.env.toBoth, APIDEPTH_EXTRA_VENDORS: JSON.stringify(vendors), ...env };
    assert.equal((await runNode([...REGISTER, '-e', script], variables)).code, 0);
    return world.collector.events.map(({ endpoint, status, outcome, model_name, env: tag }) => [
      endpoint,
      status,
      outcome,
      model_name,
      tag,
    ]);
  }

  it('is whole events, whatever the span limits', async () => {
    const events = await callEach({
      OTEL_SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT: '3',
      OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT: '2',
      OTEL_RESOURCE_ATTRIBUTES: 'deployment.environment=canary',
    });
    assert.deepEqual(events, [
      ['/v1/chat/completions', 200, 'success', 'gpt-4o-2024-08-06', 'canary'],
      ['/graphql', 200, 'unknown', undefined, 'canary'],
      ['/orders/:id/', 503, 'server_error', undefined, 'canary'],
    ]);
  });

  it('is none of the failures that are kept outside the sample', async () => {
    assert.deepEqual(await callEach({ APIDEPTH_SAMPLE_RATE: '0%', APIDEPTH_KEEP_FAILURES: 'yes' }), []);
    assert.equal(world.vendorSpans().length, 2);
  });
});

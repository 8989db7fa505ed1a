import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { forEachTest } from '../support/each-test';
import { startHttpServer } from '../support/server';
import { snippet } from '../support/snippets';
import { tracersProject } from './stacks/tracers-project';
import { assertTwoCleanCalls, clientSpans, REGISTER, recentNode, useWorld } from './stacks/world';

const FILES = {
  'datadog.cjs': `
    const { PROVIDER, CLASSES, NO_CLIENT_SPANS } = process.env;
    const tracer = require('dd-trace').init();
    if (NO_CLIENT_SPANS) tracer.use('http', { client: false }).use('fetch', false).use('undici', false);
    const provider = PROVIDER && new tracer.TracerProvider();
    if (provider) provider.register();
    if (CLASSES) {
      const { ApidepthInstrumentation, ApidepthSpanProcessor } = require('apidepth-otel');
      provider.addSpanProcessor(new ApidepthSpanProcessor());
      new ApidepthInstrumentation();
    }`,
  'instrument.mjs': snippet('docs/other-tracers.md', 'dd-trace'),
  'datadog-app.cjs': `require('dd-trace').trace('checkout', () => require('./calls.cjs')());`,
};

describe('beside dd-trace', () => {
  const world = useWorld();
  let project: string;
  before(async () => (project = await tracersProject(FILES)));

  const agent = forEachTest(
    async () => {
      const { decode } = createRequire(join(project, 'index.js'))('@msgpack/msgpack');
      const spans: any[] = [];
      const server = await startHttpServer(async (request, response) => {
        const body = await buffer(request);
        if (request.url === '/v0.4/traces') spans.push(...decode(body).flat());
        response.end('{}');
      });
      return { ...server, spans };
    },
    (server) => server.close(),
  );

  const run = (flags: string[], env: object) =>
    world.run(recentNode(project), project, [...flags, 'datadog-app.cjs'], {
      DD_TRACE_AGENT_URL: `http://datadog-agent:${agent.port}`,
      DD_INSTRUMENTATION_TELEMETRY_ENABLED: 'false',
      DD_REMOTE_CONFIGURATION_ENABLED: 'false',
      DD_CRASHTRACKING_ENABLED: 'false',
      DD_TRACE_STARTUP_LOGS: 'false',
      // The agent would be a vendor, were its traffic not known for what it is.
      APIDEPTH_CAPTURE_UNKNOWN_HOSTS: 'true',
      ...env,
    });

  function assertAgentHasOurSpans() {
    const ours = agent.spans.filter(({ meta }) => meta['apidepth.vendor']);
    assertTwoCleanCalls(ours.map(({ meta, metrics }) => ({ attributes: { ...meta, ...metrics } })));
    const { trace_id: trace } = agent.spans.find(({ name }) => name === 'checkout');
    assert.ok(ours.every((span) => span.trace_id === trace));
    assert.doesNotMatch(JSON.stringify(agent.spans), /SECRET/);
  }

  const ORDERS = {
    before: [...REGISTER, '--import', './datadog.cjs'],
    after: ['--import', './datadog.cjs', ...REGISTER],
  };
  for (const [order, flags] of Object.entries(ORDERS)) {
    it(`register, loaded ${order} its TracerProvider, reaches its agent and Apidepth`, async () => {
      await run(flags, { PROVIDER: '1', ...world.toApidepth });
      assertAgentHasOurSpans();
      assert.equal(world.collector.events.length, 2);
    });

    it(`register, loaded ${order} it without its TracerProvider, exports by itself`, async () => {
      await run(flags, world.toOtlp);
      assertTwoCleanCalls(clientSpans(world.otlp.spans));
      assert.ok(agent.spans.some(({ name }) => name === 'checkout'));
    });
  }

  it("the manual's set-up reaches its agent", async () => {
    await run(snippet('docs/other-tracers.md', './instrument.mjs').split(' ').slice(1, -1), {});
    assertAgentHasOurSpans();
  });

  it('both classes reach its agent', async () => {
    await run(['--require', './datadog.cjs'], { PROVIDER: '1', CLASSES: '1' });
    assertAgentHasOurSpans();
  });

  it('ours are the only spans of the calls once its own client spans are off', async () => {
    await run(ORDERS.before, { PROVIDER: '1', NO_CLIENT_SPANS: '1' });
    assertAgentHasOurSpans();
    assert.equal(agent.spans.filter(({ meta }) => JSON.stringify(meta).includes('/charges')).length, 2);
  });
});

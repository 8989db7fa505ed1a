import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { SSEClientTransport } from '@modelcontextprotocol/sdk/client/sse.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { forEachTest } from '../support/each-test';
import { runProgram } from '../support/run-script';
import { startHttpsServer } from '../support/server';
import { durationMs as spanMs, exportedText, useTelemetry } from '../support/telemetry';
import { until } from '../support/until';
import { useHeardCalls } from './bodies/heard-calls';
import { type Answer, json, post, sse, streamed, useReplyingVendor } from './bodies/replying-vendor';
import { SECRET, startMcpServer } from './mcp-server';

const useMcpServer = (options?) =>
  forEachTest(
    () => startMcpServer(options),
    (server) => server.close(),
  );
const search = { name: 'search', arguments: { query: SECRET, name: SECRET, method: SECRET } };
const told = ({ method, template, operation, outcome, errorType }: any) =>
  [method, template, operation, outcome, errorType].filter(Boolean).join(' ');

async function connect(url: string, Transport: any = StreamableHTTPClientTransport) {
  const client = new Client({ name: SECRET, version: '1' });
  const transport = new Transport(new URL(url));
  await client.connect(transport);
  return { client, transport };
}

describe("a session of MCP's official SDK", () => {
  const telemetry = useTelemetry();
  const heard = useHeardCalls();

  for (const plain of [false, true]) {
    describe(plain ? 'with replies in JSON, and no stream' : 'with streamed replies', () => {
      const server = useMcpServer({ plain });

      it('shows methods, tools and failures, and nothing private', async () => {
        const { client, transport } = await connect(`https://mcp.linear.app:${server.port}/mcp`);
        await client.callTool(search);
        await client.callTool({ name: 'broken' });
        await client.getPrompt({ name: SECRET });
        await client.readResource({ uri: `file:///${SECRET}` });
        await assert.rejects(client.readResource({ uri: 'file:///lost' }));
        await assert.rejects(client.readResource({ uri: 'file:///unknown' }));
        await transport.terminateSession();
        await client.close();

        const spans = await telemetry.expectSpans(10);
        const refusable = plain ? 'client_error' : 'success';
        assert.deepEqual(heard.map(told).sort(), [
          `DELETE /mcp ${refusable}`,
          `GET /mcp ${refusable}`,
          'POST /mcp initialize success',
          'POST /mcp notifications/initialized success',
          'POST /mcp prompts/get success',
          'POST /mcp resources/read client_error -32602',
          'POST /mcp resources/read server_error -32603',
          'POST /mcp resources/read success',
          'POST /mcp tools/call broken client_error tool_error',
          'POST /mcp tools/call search success',
        ]);
        assert.equal(heard.filter(({ failed }) => failed).length, 3);
        const { attributes } = spans.find(
          (span) => span.attributes['apidepth.operation'] === 'tools/call search',
        )!;
        assert.deepEqual(
          ['apidepth.vendor', 'mcp.method.name', 'gen_ai.tool.name'].map((name) => attributes[name]),
          ['linear', 'tools/call', 'search'],
        );
        const all = JSON.stringify([
          spans.map(exportedText),
          heard,
          await telemetry.points('apidepth.call.duration'),
        ]);
        assert.ok(!all.includes(SECRET), all);
      });
    });
  }
});

for (const setup of ['alone', 'stock first'] as const) {
  describe(`a session over MCP's older transport: ${setup}`, () => {
    const telemetry = useTelemetry(setup);
    const heard = useHeardCalls();
    const server = useMcpServer();

    it('shows what was asked, and times the stream up to its opening', async () => {
      const { client } = await connect(`https://mcp.linear.app:${server.port}/sse`, SSEClientTransport);
      await client.callTool(search);
      await until(() => heard.length === 3);
      await sleep(20);
      await client.close();
      const spans = await telemetry.expectSpans(4);
      assert.deepEqual(heard.map(told), [
        'POST /messages initialize success',
        'POST /messages notifications/initialized success',
        'POST /messages tools/call search success',
        'GET /sse success',
      ]);
      const { longPoll, durationMs, timing } = heard[3];
      assert.deepEqual([longPoll, durationMs], [true, timing.ttfbMs]);
      assert.ok(Math.abs(spanMs(spans[3]) - durationMs) < 1);
      assert.equal(spans[2].attributes['gen_ai.tool.name'], 'search');
      const points = await telemetry.points('apidepth.call.duration');
      assert.equal(
        points.find((point) => point.attributes['url.template'] === '/sse').value.sum,
        durationMs / 1000,
      );
    });
  });
}

describe('a call to an MCP server', () => {
  const telemetry = useTelemetry('both', {
    options: { extraVendors: { mine: { hosts: 'tools.test', kind: 'mcp' } } },
  });
  const vendor = useReplyingVendor();
  const heard = useHeardCalls();
  const rpc = (method: string, name?: string) => ({ method, params: { name }, jsonrpc: '2.0', id: 1 });
  const call = (name: string) => rpc('tools/call', name);
  const done = { result: { isError: false }, error: null };
  const error = (code: number) => ({ error: { code, message: SECRET } });
  const challenge = { ...json({ error: 'invalid_token' }, 401), headers: { 'www-authenticate': 'Bearer' } };

  const cases: [object, Answer, string, Record<string, string>?][] = [
    [call('notion-create.page_2'), json(done), 'tools/call notion-create.page_2 success'],
    [call('zoe@example.com'), json(done), 'tools/call success'],
    [call('get_cus_4711081'), json(done), 'tools/call success'],
    [call('sk-proj-abcdef'), json(done), 'tools/call success'],
    [rpc('files/zoe@example.com'), json(done), 'success'],
    [call('a'), json(error(-32601)), 'tools/call a client_error -32601'],
    [call('a'), json(error(-32000)), 'tools/call a server_error -32000'],
    [call('a'), json(error(429)), 'tools/call a rate_limited 429'],
    [call('a'), json(error(4711081)), 'tools/call a server_error _OTHER'],
    [[call('a'), call('a')], json([done, done]), 'tools/call a success'],
    [[call('a'), call('b')], streamed(sse(done, error(-32603))), 'tools/call server_error -32603'],
    [
      [rpc('tools/call'), rpc('prompts/get', 'b')],
      json([done, { result: { isError: true } }]),
      'batch client_error tool_error',
    ],
    [{ method: 'card' }, json({ error: 'none' }), 'success'],
    [rpc('initialize'), challenge, 'initialize client_error'],
    [rpc('initialize'), challenge, 'initialize client_error 401', { authorization: 'Bearer wrong' }],
    [rpc('initialize'), json({}, 401), 'initialize client_error 401'],
    [rpc('initialize'), json({}, 405), 'initialize client_error 405'],
    [rpc('server/discover'), json(error(-32000), 400), 'server/discover client_error'],
  ];
  for (const [request, answer, expected, headers] of cases) {
    it(`is "${expected}" for ${JSON.stringify([request, answer.status, answer.body, headers])}`, async () => {
      await post(vendor.next('tools.test/mcp', answer), JSON.stringify(request), headers);
      await telemetry.expectSpans(1);
      assert.equal(told(heard[0]), `POST /mcp ${expected}`);
    });
  }

  it('is no failure if an open stream is cut', async () => {
    const server = await startHttpsServer((_request, response) =>
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write(sse(error(-32603))),
    );
    const reply = await fetch(`https://tools.test:${server.port}/mcp`, {
      headers: { accept: 'text/event-stream' },
    });
    await Promise.all([assert.rejects(reply.text()), server.close()]);
    await telemetry.expectSpans(1);
    assert.equal(told(heard[0]), 'GET /mcp success');
  });

  it('is a success if the client discards the body of a 202', async () => {
    const url = vendor.next('tools.test/mcp', { status: 202, body: ['Accepted', new Promise(() => {})] });
    await (await fetch(url, { method: 'POST', body: JSON.stringify(rpc('ping')) })).body!.cancel();
    await telemetry.expectSpans(1);
    assert.equal(told(heard[0]), 'POST /mcp ping success');
  });

  it('has one of 200 tool names for a vendor', async () => {
    for (let tool = 0; tool <= 200; tool++)
      await post(vendor.next('mcp.exa.ai/mcp', json(done)), JSON.stringify(call(`tool_${tool}`)));
    await telemetry.expectSpans(201);
    assert.deepEqual(
      heard.slice(199).map(({ toolName }) => toolName),
      ['tool_199', '_OTHER'],
    );
  });
});

describe('a call to an MCP server with readBodies: false', () => {
  const telemetry = useTelemetry('both', { options: { readBodies: false } });
  const server = useMcpServer();
  const heard = useHeardCalls();

  it('has no method, no tool and no failure from a body', async () => {
    const { client } = await connect(`https://mcp.linear.app:${server.port}/mcp`);
    await client.callTool({ name: 'broken' });
    await client.close();
    await telemetry.expectSpans(4);
    assert.deepEqual(
      heard.filter(({ operation, failed }) => operation || failed),
      [],
    );
  });
});

describe('healthy MCP sessions under run', () => {
  const setups = {
    'streamed replies': [{}, 'https://api.githubcopilot.com/mcp/'],
    'no stream': [{ plain: true }, 'https://mcp.stripe.com'],
    OAuth: [{ oauth: true }, 'https://mcp.notion.com/mcp', 'oauth'],
    'a fallback to the older transport': [{}, 'https://mcp.linear.app/sse'],
  } as const;
  const runs = {};

  async function watch([options, ...args]: readonly [object, ...string[]]) {
    const server = await startMcpServer(options);
    const folder = mkdtempSync(join(tmpdir(), 'apidepth-mcp-'));
    const file = join(folder, 'run.json');
    const run = ['dist/cli/main.js', 'run', '--fail-on', 'warning', '--json', file, '--', process.execPath];
    const program = [
      '--require',
      './test/support/to-loopback.cjs',
      join(__dirname, 'mcp-sessions.cjs'),
      ...args,
    ];
    const finished = await runProgram(process.execPath, [...run, ...program], {
      env: { VENDORS_PORT: server.port },
    });
    await server.close();
    const report = JSON.parse(readFileSync(file, 'utf8'));
    rmSync(folder, { recursive: true });
    return { ...finished, report };
  }

  before(() => {
    for (const [name, setup] of Object.entries(setups)) runs[name] = watch(setup);
  });

  for (const name of Object.keys(setups)) {
    it(`have no failure and no warning with ${name}`, async function () {
      this.timeout(60_000);
      const { code, stderr, report } = await runs[name];
      assert.equal(code, 0, stderr);
      const [{ failed, longPolls, endpoints }] = report.vendors;
      assert.deepEqual([failed, longPolls], [0, 6], stderr);
      const { calls, callers } = endpoints.find(({ operation }) => operation === 'tools/call search');
      assert.equal(calls, 12);
      assert.match(callers[0].source, /mcp-sessions\.cjs:20$/);
    });
  }
});

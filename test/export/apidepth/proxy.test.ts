import assert from 'node:assert/strict';
import https from 'node:https';
import net from 'node:net';
import { inspect } from 'node:util';
import sinon from 'sinon';
import { proxyFor } from '../../../src/export/proxy';
import { certificate } from '../../support/certificate';
import { startProxy } from '../../support/proxy';
import { runScript } from '../../support/run-script';
import { listen } from '../../support/server';
import { until } from '../../support/until';
import { exportingTo } from './exporting';
import { API_KEY, type StrictCollector, startStrictCollector } from './strict-collector';

const withEnvironment = (variables: object) => sinon.stub(process, 'env').value(variables);

describe('HTTPS_PROXY', () => {
  let collector: StrictCollector;
  let proxy: Awaited<ReturnType<typeof startProxy>>;
  let stderr: sinon.SinonStub;

  beforeEach(async () => {
    [collector, proxy] = await Promise.all([startStrictCollector({ tls: true }), startProxy()]);
    stderr = sinon.stub(console, 'error');
  });

  afterEach(async () => {
    sinon.restore();
    await Promise.all([collector.close(), proxy.close()]);
  });

  async function deliverTwice() {
    const { provider, call } = exportingTo(collector.url);
    for (let round = 0; round < 2; round++) {
      call();
      await provider.forceFlush();
    }
    await until(() => collector.registryRequests, 'the registry');
    await provider.shutdown();
    assert.equal(collector.events.length, 2);
  }

  it('carries the events in one tunnel and the registry in another, with its credentials', async () => {
    const headers: any[] = [];
    proxy.server.on('connect', (request) => headers.push(request.headers));
    withEnvironment({ HTTPS_PROXY: `http://corp%5Cjo:p%40ss%@127.0.0.1:${proxy.port}` });
    await deliverTwice();
    assert.deepEqual(proxy.seen, Array(2).fill(`CONNECT collector.example.test:${collector.port}`));
    assert.equal(headers[0]['proxy-authorization'], `Basic ${btoa('corp\\jo:p@ss%')}`);
    assert.equal(headers[0].authorization, undefined);
  });

  it('may itself speak TLS', async () => {
    const secure = await listen(https.createServer(certificate));
    secure.server.on('connect', (...args) => proxy.server.emit('connect', ...args));
    withEnvironment({ https_proxy: `https://proxy.example.test:${secure.port}` });
    await deliverTwice().finally(() => secure.close());
    assert.equal(proxy.seen.length, 2);
  });

  it('is passed by for a host in NO_PROXY', async () => {
    withEnvironment({ HTTPS_PROXY: proxy.url, no_proxy: 'other.test, .example.test' });
    await deliverTwice();
    assert.deepEqual(proxy.seen, []);
  });

  it("still checks the collector's certificate", async () => {
    withEnvironment({ HTTPS_PROXY: proxy.url });
    const { exporter, provider, failures, call } = exportingTo(`https://untrusted.test:${collector.port}`);
    call();
    void provider.forceFlush();
    await until(() => failures.length, 'the failure');
    assert.match(failures[0].error.code, /CERT/);
    assert.equal(exporter.stats().lastFlushAt, null);
    await exporter.shutdown();
  });

  it('is named when it refuses, without its credentials, and the events are kept', async () => {
    let attempts = 0;
    const picky = await listen(net.createServer());
    picky.server.on('connection', (socket) => {
      if (++attempts > 2) proxy.server.emit('connection', socket);
      else socket.end('HTTP/1.1 407 Who\r\n\r\n');
    });
    withEnvironment({ HTTPS_PROXY: `jo:hunter2@127.0.0.1:${picky.port}` });
    const { provider, failures, call } = exportingTo(collector.url);
    call();
    await provider.shutdown().finally(() => picky.close());
    assert.match(failures[0].error.message, /proxy at 127\.0\.0\.1:\d+ wants other credentials.*HTTPS_PROXY/);
    assert.doesNotMatch(inspect([failures, stderr.args], { depth: 9 }), /hunter2/);
    assert.equal(collector.events.length, 1);
  });

  it('does not keep a process alive when it never answers', async () => {
    const silent = await listen(net.createServer());
    const script = `
      new (require('apidepth-otel').ApidepthExporter)();
      setTimeout(() => setTimeout(() => process.exit(9), 4000).unref(), 500);`;
    let connections = 0;
    silent.server.on('connection', () => connections++);
    const { code } = await runScript(script, {
      APIDEPTH_API_KEY: API_KEY,
      APIDEPTH_COLLECTOR_URL: `https://127.0.0.1:${collector.port}`,
      https_proxy: `http://127.0.0.1:${silent.port}`,
      no_proxy: 'other.test',
    }).finally(() => silent.close());
    assert.deepEqual([code, connections], [0, 1]);
  });

  for (const [noProxy, exempt, proxied] of [
    ['*', 'a.test', undefined],
    ['Example.test', 'a.example.test', 'notexample.test'],
    ['*.example.test', 'example.test', 'example.test.other'],
    ['"x.test a.test:8443"', 'a.test:8443', 'a.test'],
    ['a.test:443', 'a.test', 'a.test:8443'],
    ['127.0.0.0/30,127.0.0.9/99', '127.0.0.3', '127.0.0.9'],
    ['::1', '[::1]', '127.0.0.1'],
  ]) {
    it(`is not used for ${exempt} with NO_PROXY=${noProxy}`, () => {
      withEnvironment({ HTTPS_PROXY: proxy.url, NO_PROXY: noProxy });
      assert.equal(proxyFor(new URL(`https://${exempt}`)), undefined);
      if (proxied) assert.equal(proxyFor(new URL(`https://${proxied}`))?.url, proxy.url);
    });
  }

  it('is passed by, with one line, when it is no HTTP proxy', () => {
    withEnvironment({ HTTPS_PROXY: 'socks5://jo:hunter2@127.0.0.1:1080' });
    assert.equal(proxyFor(new URL(collector.url)), undefined);
    sinon.assert.calledOnceWithMatch(stderr, '%s', /^(?!.*hunter2).*HTTPS_PROXY is not an http/);
  });
});

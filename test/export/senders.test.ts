import assert from 'node:assert/strict';
import { once } from 'node:events';
import http2 from 'node:http2';
import sinon from 'sinon';
import net from 'node:net';
import { isConnecting } from '../../src/export/connector';
import { GrpcSender } from '../../src/export/grpc-sender';
import { HttpSender } from '../../src/export/http-sender';
import { Outbox } from '../../src/export/outbox';
import { httpReceipt } from '../../src/export/otlp/receipts';
import { waitedInVainMs } from '../../src/export/vain-waits';
import { startBlackHole } from '../start/child';
import { listen, startHttpServer, startHttpsServer } from '../support/server';
import { until } from '../support/until';

describe('a sender', () => {
  let parts: { close(): unknown }[];
  beforeEach(() => void (parts = []));
  afterEach(() => Promise.all(parts.map((part) => part.close())));

  function senderTo(backend, Sender: any = HttpSender, more = {}) {
    const url = `http://127.0.0.1:${backend.port}`;
    const sender = new Sender({
      url,
      headers: {},
      grpcMethod: '/Export',
      timeoutMs: 15_000,
      connectMs: 15_000,
      ...more,
    });
    parts.push(backend, { close: () => sender.hangUp(true) });
    const send = (bytes = 1) => new Promise<any>((resolve) => sender.send(Buffer.alloc(bytes), resolve));
    return { sender, send };
  }

  it('gives up a connect at its own limit, and notes how long that held the process', async () => {
    const hole = await startBlackHole();
    const { send } = senderTo(hole, HttpSender, { url: `http://backend.test:${hole.port}`, connectMs: 100 });

    assert.deepEqual(await send(), {
      code: 'ETIMEDOUT',
      detail: 'no connection within 0.1 s',
      hadLeft: false,
    });
    assert.ok(waitedInVainMs() >= 90);
    assert.equal(isConnecting(), false);
  });

  it('lets go of a pending connect when it hangs up, and meanwhile no other outbox retries', async () => {
    const { sender, send } = senderTo(await startBlackHole(), GrpcSender);
    const sent = send();
    await until(isConnecting, 'the connect');
    const refusing = {
      send: sinon.spy(
        (_body, onResult) => (
          setImmediate(() => onResult({ code: 'ECONNREFUSED' })),
          { hasLeft: () => false }
        ),
      ),
      hangUp() {},
    };
    const outbox = new Outbox(refusing, {
      maxBackoffMs: 1,
      maxOpen: () => 1,
      judge: httpReceipt,
      onChange() {},
    });
    parts.push(outbox);
    outbox.add(Buffer.alloc(1), 1);
    await until(() => outbox.trouble && performance.now() - outbox.trouble.since > 50, 'a pause');
    assert.equal(refusing.send.callCount, 1);
    sender.hangUp();
    assert.equal((await sent).hadLeft, false);
    await until(() => !isConnecting() && refusing.send.callCount > 1, 'the retry');
  });

  it('ends an upload that is stuck when it hangs up, but not a request that has left', async () => {
    const waiting: any[] = [];
    const backend = await startHttpServer((_request, response) => waiting.push(response));
    const { sender, send } = senderTo(backend);
    const [small, large] = [send(), send(64 * 1024 * 1024)];
    await until(() => waiting.length === 2, 'both requests');
    sender.hangUp();
    for (const response of waiting) response.end();
    assert.deepEqual([(await small).status, (await large).hadLeft], [200, false]);
  });

  it('does not keep the process alive while it waits for an answer, on a reused connection too', async () => {
    const holds: boolean[] = [];
    const { sender, send } = senderTo(
      await startHttpServer(async (_request, response) => {
        holds.push((await open.firstCall.returnValue)._handle.hasRef());
        response.end();
      }),
    );
    const open = sinon.spy(sender.connector, 'open');
    await send();
    await send();
    assert.deepEqual([holds, open.callCount], [[false, false], 1]);
  });

  it('names the host in its TLS handshake', async () => {
    const backend = await startHttpsServer((request, response) =>
      response.end(String((request.socket as any).servername)),
    );
    const { send } = senderTo(backend, HttpSender, { url: `https://backend.test:${backend.port}` });
    assert.equal(String((await send()).body), 'backend.test');
  });

  it('keeps the status of an answer whose body is too long or cut off, without the body', async () => {
    const bodies = [
      (response) => response.end('x'.repeat(512_001)),
      (response) => response.write('x', () => response.destroy()),
    ];
    const { send } = senderTo(
      await startHttpServer((_request, response) => bodies.shift()!(response.writeHead(202))),
    );
    for (const { status, body } of [await send(), await send()])
      assert.deepEqual([status, body], [202, undefined]);
  });

  describe('of gRPC', () => {
    async function start(answers: ((stream: http2.ServerHttp2Stream) => void)[], more = {}) {
      const sessions: http2.ServerHttp2Session[] = [];
      const server = http2
        .createServer()
        .on('session', (session) => sessions.push(session.on('error', () => {})));
      server.on('stream', (stream) => answers.shift()!(stream.on('error', () => {}).resume()));
      return { sessions, ...senderTo(await listen(server), GrpcSender, more) };
    }
    const GRPC = { 'content-type': 'application/grpc' };
    const accept = (stream) => stream.respond({ ...GRPC, 'grpc-status': '0' }, { endStream: true });

    it('keeps its connection until the backend ends it', async () => {
      const { send, sessions } = await start([accept, accept, accept]);
      await Promise.all([send(), send()]);
      assert.equal(sessions.length, 1);
      sessions[0].close();
      await once(sessions[0], 'close');
      assert.deepEqual([(await send()).headers['grpc-status'], sessions.length], ['0', 2]);
    });

    it('closes a connection on which a call has timed out, and opens another', async () => {
      const { send, sessions } = await start([() => {}, accept], { timeoutMs: 1000 });
      assert.deepEqual(await send(), { code: 'ETIMEDOUT', detail: 'no reply within 1 s', hadLeft: true });
      await send();
      await until(() => sessions.length === 2 && sessions[0].destroyed, 'the change of connection');
    });

    it("has no answer from a call that ends without a status, but has a gateway's", async () => {
      const { send } = await start([
        (stream) => (stream.respond(GRPC), stream.end()),
        (stream) => stream.respond({ ':status': 503 }, { endStream: true }),
      ]);
      assert.deepEqual([(await send()).code, (await send()).status], ['ECONNRESET', 503]);
    });

    it('connects again after a connect that failed, and sends nothing of an attempt that has ended', async () => {
      const { sender, send, sessions } = await start([accept, accept]);
      const open = sinon.stub(sender.connector, 'open').callThrough();
      open.onFirstCall().rejects(Object.assign(new Error(), { code: 'ECONNREFUSED' }));
      assert.equal((await send()).code, 'ECONNREFUSED');
      const abandoned = sender.send(Buffer.alloc(1), () => {});
      await Promise.resolve();
      abandoned.end({});
      await send();
      assert.deepEqual([open.callCount, sessions[0].state.lastProcStreamID], [2, 1]);
    });

    it('has not left while the backend does not read it', async () => {
      let arrived = false;
      const { sender, send } = await start([(stream) => void (arrived = Boolean(stream.pause()))]);
      const sent = send(1024 * 1024);
      await until(() => arrived, 'the call');
      sender.hangUp();
      assert.equal((await sent).hadLeft, false);
    });

    it('fails, and does not throw, where the backend speaks HTTP/1.1', async () => {
      const plain = await listen(
        net.createServer((socket) => socket.end('HTTP/1.1 400 Bad Request\r\n\r\n')),
      );
      assert.match((await senderTo(plain, GrpcSender).send()).code, /^(ERR_HTTP2|ECONNRESET|EPIPE)/);
    });
  });
});

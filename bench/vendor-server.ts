// The benchmark's one server, in a process of its own. It answers as GitHub does, under any name.
import http from 'node:http';
import { listen, startHttpsServer } from '../test/support/server';

const BODY = JSON.stringify({ id: 1347, state: 'open', title: 'Found a bug' });
const HEADERS = {
  'content-type': 'application/json; charset=utf-8',
  'content-length': BODY.length,
  'cache-control': 'private, max-age=60',
  etag: '"644b5b0155e6404a9cc4bd9d8b1ae730"',
  'x-github-request-id': 'C0DE:1F2E:3D4C5B:6A7980:65F1A2B3',
  'x-ratelimit-limit': 5000,
  'x-ratelimit-remaining': 4321,
  'x-ratelimit-reset': Math.round(Date.now() / 1000) + 3600,
  'x-ratelimit-resource': 'core',
  'x-ratelimit-used': 679,
};

const held: http.ServerResponse[] = [];

function reply(request: http.IncomingMessage, response: http.ServerResponse): void {
  const { 'x-status': status = 200, 'x-together': together } = request.resume().headers;
  if (status === 'reset') return void request.socket.resetAndDestroy();
  response.writeHead(Number(status), HEADERS);
  if (!together) return void response.end(BODY);
  // Holds the replies until that many calls are in flight at once.
  if (held.push(response) < Number(together)) return;
  for (const each of held.splice(0)) each.end(BODY);
}

void Promise.all([startHttpsServer(reply), listen(http.createServer(reply))]).then(([secure, plain]) => {
  secure.server.keepAliveTimeout = plain.server.keepAliveTimeout = 120_000;
  process.send!({ secure: secure.port, plain: plain.port });
  process.on('disconnect', () => process.exit());
});

// The benchmark's vendor, in a process of its own. It answers as GitHub does, and a chat completion as OpenAI does.
import type http from 'node:http';
import { startHttpServer, startHttpsServer } from '../test/support/server';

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

const CHUNK = {
  id: 'chatcmpl-B9MHDbslfkBeAs8l4bebGdFOJ6PeG',
  object: 'chat.completion.chunk',
  created: 1741570283,
  model: 'gpt-4o-2024-08-06',
  service_tier: 'default',
  system_fingerprint: 'fp_fc9f1d7035',
};
const event = (fields: object): string => `data: ${JSON.stringify({ ...CHUNK, ...fields })}\n\n`;
const WORD = event({
  choices: [{ index: 0, delta: { content: ' word' }, logprobs: null, finish_reason: null }],
  usage: null,
});

function streamCompletion(response: http.ServerResponse): void {
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  for (let index = 1; index < 1000; index++) response.write(WORD);
  response.end(
    `${event({ choices: [], usage: { prompt_tokens: 25_000, completion_tokens: 1000 } })}data: [DONE]\n\n`,
  );
}

const held: http.ServerResponse[] = [];

function reply(request: http.IncomingMessage, response: http.ServerResponse): void {
  const { 'x-together': together } = request.resume().headers;
  if (request.url === '/v1/chat/completions') return void request.on('end', () => streamCompletion(response));
  response.writeHead(200, HEADERS);
  if (!together) return void response.end(BODY);
  // Holds the replies until that many calls are in flight at once.
  if (held.push(response) < Number(together)) return;
  for (const each of held.splice(0)) each.end(BODY);
}

void Promise.all([startHttpsServer(reply), startHttpServer(reply)]).then(([secure, plain]) => {
  secure.server.keepAliveTimeout = plain.server.keepAliveTimeout = 600_000;
  process.send!({ secure: secure.port, plain: plain.port });
  process.on('disconnect', () => process.exit());
});

// Makes a range of calls and prints all that it can observe of them. With "watched", under the instrumentation.
const http = require('node:http');
const net = require('node:net');

if (process.argv[2] === 'watched') {
  const { NodeSDK } = require('@opentelemetry/sdk-node');
  const { ApidepthInstrumentation, ApidepthSpanProcessor } = require('apidepth-otel');
  const options = { extraVendors: { local: '127.0.0.1' } };
  const printer = {
    onStart() {},
    onEnd: (span) => console.error(`span ${span.attributes['apidepth.outcome']}`),
  };
  new NodeSDK({
    autoDetectResources: false,
    instrumentations: [new ApidepthInstrumentation(options)],
    spanProcessors: [new ApidepthSpanProcessor(options), printer],
  }).start();
}

const REPLIES = {
  '/ok': (socket) => socket.end('HTTP/1.1 200 OK\r\nconnection: close\r\ncontent-length: 2\r\n\r\nhi'),
  '/cut': (socket) => socket.end('HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\nhi'),
  '/garbage': (socket) => socket.end('not HTTP\r\n\r\n'),
  '/hang-up': (socket) => socket.end(),
  '/stall': () => {},
};

let onStall;
const server = net.createServer((socket) => {
  socket
    .on('error', () => {})
    .once('data', (bytes) => {
      console.log('wire', JSON.stringify(String(bytes).replace(/:\d+\r/, ':port\r')));
      const path = String(bytes).split(/[ ?]/)[1];
      REPLIES[path](socket);
      if (path === '/stall') onStall();
    });
});

const summary = (value) =>
  value instanceof Error ? `${value.name} ${value.code} ${value.message} ${value.cause?.code}` : '';

function logEvents(name, emitter) {
  const { emit } = emitter;
  emitter.emit = function (event, ...args) {
    // Node itself reports an error to its monitors only where there are some.
    if (typeof event === 'string') console.log(name, event, summary(args[0]));
    return emit.call(this, event, ...args);
  };
  return emitter.on('error', () => {});
}

async function main(origin) {
  const headers = { authorization: 'signed' };
  for (const path of Object.keys(REPLIES)) {
    const request = logEvents(
      'request',
      http.request(`${origin}${path}?a=1`, { method: 'POST', headers, agent: false }),
    );
    request.on('response', (response) => logEvents('response', response).resume());
    onStall = () => request.destroy();
    await new Promise((resolve) => request.on('close', resolve).end('body'));
    await new Promise(setImmediate);

    const controller = new AbortController();
    onStall = () => controller.abort();
    const fetched = fetch(origin + path, { headers, signal: controller.signal });
    console.log('fetch', await fetched.then((response) => response.text()).catch(summary));
  }
  // With no listener for its error, this one must bring the process down.
  http.get(`${origin}/hang-up`);
}

server.listen(0, '127.0.0.1', () => void main(`http://127.0.0.1:${server.address().port}`));

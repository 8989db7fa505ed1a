// Prints the source text of every function on Node's built-ins, before any call and after one over each transport.
// Whatever differs from a plain process has been patched.
const events = require('node:events');
const { writeFileSync } = require('node:fs');
const http = require('node:http');
const http2 = require('node:http2');
const { builtinModules } = require('node:module');
const { text } = require('node:stream/consumers');

/** These warn or act when they are loaded, or only give other modules' classes a second name. */
const SKIPPED = /^(?:_|node:|(?:sys|punycode|wasi|domain|repl|trace_events|inspector.*|constants)$)/;

function describeBuiltIns(instances) {
  const sources = {};
  const seen = new Set([null, undefined]);

  function describe(name, holder) {
    if (seen.has(holder)) return;
    seen.add(holder);
    for (const key of Reflect.ownKeys(holder)) {
      const parts = Object.values(Object.getOwnPropertyDescriptor(holder, key));
      const functions = parts.filter((each) => typeof each === 'function');
      if (functions.length === 0) continue;
      const member = typeof key === 'symbol' ? `[${key.description}]` : `.${key}`;
      sources[name + member] = functions.map((each) => Function.prototype.toString.call(each)).join();
    }
  }

  function describeChain(prototype) {
    if (!prototype) return;
    describe(`${prototype.constructor?.name}.prototype`, prototype);
    describeChain(Object.getPrototypeOf(prototype));
  }

  const modules = builtinModules.filter((name) => !SKIPPED.test(name)).map((name) => [name, require(name)]);
  for (const [name, exports] of [['globalThis', globalThis], ...modules]) {
    // Node defines some members only when they are first read.
    for (const key of Object.getOwnPropertyNames(exports)) Reflect.get(exports, key);
    const classes = Object.getOwnPropertyNames(exports).filter((key) =>
      /^[A-Z][a-zA-Z]*[a-z]|^URL|^JSON/.test(key),
    );
    for (const key of classes.filter((each) => Object(exports[each]) === exports[each])) {
      describe(key, exports[key]);
      describeChain(exports[key].prototype);
    }
    describe(name, exports);
  }
  for (const instance of instances) describeChain(Object.getPrototypeOf(instance));
  return sources;
}

async function listen(server) {
  await events.once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

async function main() {
  const atStart = describeBuiltIns([]);
  const answer = (_request, response) => response.end('{}');
  const origin = await listen(http.createServer(answer));
  await (await fetch(origin)).text();
  await text((await events.once(http.get(origin), 'response'))[0]);
  const session = http2.connect(await listen(http2.createServer(answer)));
  const stream = session.request();
  await text(stream);
  writeFileSync(
    process.argv[2],
    JSON.stringify({ atStart, afterCalls: describeBuiltIns([session, stream]) }),
  );
  process.exit();
}

void main();

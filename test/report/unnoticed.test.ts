import assert from 'node:assert/strict';
import { CALL } from '../cli/launch';
import { callersOf, LISTEN, summaryOf, useApplication, visit } from '../cli/watched-server';

describe('an application under run', function () {
  this.timeout(60_000);
  const { write, run } = useApplication();

  it('counts nothing of ours with its spies on node:fs and require', async () => {
    write({
      'app.cjs': `const fs = require('node:fs'), Module = require('node:module'); ${CALL}
        const server = require('node:http').createServer((_, response) => call().then(() => response.end()));
        const Stripe = require('stripe'), used = [], originals = { ...fs }, load = Module._load;
        new Headers();
        for (const name of Object.keys(fs).filter((name) => name.endsWith('Sync')))
          fs[name] = () => void used.push(name);
        Module._load = (name) => void used.push(name);
        server.listen(0, '127.0.0.1', async () => {
          await fetch('http://127.0.0.1:' + server.address().port);
          Object.assign(fs, Object.fromEntries(used.map((name) => [name, originals[name]])));
          Module._load = load;
          await call('/after');
          console.error('used: [' + used + ']');
          server.close().closeAllConnections();
        });`,
    });
    const running = run(['app.cjs']);
    assert.deepEqual(callersOf(await summaryOf(running)), {
      '/orders/:id': ['1 GET / app.cjs:1'],
      '/after': ['1 app.cjs:1'],
    });
    assert.equal(/used: .*/.exec(running.output.stderr)?.[0], 'used: []');
  });

  it('has none of its packages loaded for it, and can still import them later', async () => {
    const files = {
      stripe: 'esm/StripeResource.js',
      openai: 'client.mjs',
      '@anthropic-ai/sdk': 'client.mjs',
      hono: 'dist/router/smart-router/router.js',
    };
    for (const [name, file] of Object.entries(files)) {
      write({
        [`app/node_modules/${name}/package.json`]: JSON.stringify({ type: 'module', exports: `./${file}` }),
        [`app/node_modules/${name}/${file}`]: `globalThis.loaded.push('${name}');`,
      });
    }
    write({
      'app/package.json': JSON.stringify({ dependencies: files }),
      'app/server.mjs': `import { createServer } from 'node:http'; ${CALL} globalThis.loaded = [];
        createServer(async ({ url }, response) => {
          await (url === '/' ? call() : import('stripe'));
          response.end(loaded.join());
        })${LISTEN}`,
    });
    await visit(run(['app/server.mjs']), async (ask) => {
      assert.deepEqual([await ask('GET /'), await ask('GET /import')], ['', 'stripe']);
    });
  });

  it('has its trackVendorCall calls in the report, with their line', async () => {
    write({
      'app.cjs': `const { trackVendorCall } = require(${JSON.stringify(require.resolve('../../dist'))});
        trackVendorCall({ vendor: 'firestore', operation: 'runQuery' }, async () => {});`,
    });
    assert.deepEqual(callersOf(await summaryOf(run(['app.cjs']))), { runQuery: ['1 app.cjs:2'] });
  });
});

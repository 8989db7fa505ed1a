import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request } from 'node:http';
import { BIN, CALL, useLauncher } from './launch';

describe('run --ui', () => {
  const { launch } = useLauncher();

  async function start() {
    const script = `${CALL} process.stdin.on('data', () => call().then(() => process.exit()))`;
    const running = launch([BIN, 'run', '--ui', '--', process.execPath, '-e', script]);
    const [url] = await running.printed(/http:\/\/127\.0\.0\.1:\d+\//);
    return { ...running, url };
  }

  it('answers only reads from its own origin', async () => {
    const { url } = await start();
    async function statusOf(options) {
      const [response] = await once(request(url, options).end(), 'response');
      response.destroy();
      return response.statusCode;
    }
    for (const path of ['/', '/app.js', '/events']) {
      assert.equal(await statusOf({ path }), 200);
      assert.equal(
        await statusOf({ path, headers: { host: 'localhost:9000', origin: 'http://localhost:9000' } }),
        200,
      );
      for (const host of ['example.com', 'localhost.example.com', '127.0.0.1.example.com:80']) {
        assert.equal(await statusOf({ path, headers: { host } }), 403);
      }
      for (const origin of ['https://example.com', 'null', 'http://127.0.0.1:1']) {
        assert.equal(await statusOf({ path, headers: { origin } }), 403);
      }
      assert.equal(await statusOf({ path, method: 'POST' }), 405);
    }
    assert.equal(await statusOf({ path: '/../main.js' }), 404);
  });

  it('streams the summary, ends with the final one, and exits with the command', async () => {
    const { url, child, ended } = await start();
    const events = await fetch(`${url}events`);
    child.stdin.write('go');
    const updates = [...(await events.text()).matchAll(/event: (\w+)\ndata: (.*)/g)].map(([, name, data]) => [
      name,
      JSON.parse(data!).calls,
    ]);
    assert.deepEqual(
      [updates[0], updates.at(-1)],
      [
        ['live', 0],
        ['final', 1],
      ],
    );
    assert.equal((await ended).code, 0);
  });
});

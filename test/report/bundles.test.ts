import assert from 'node:assert/strict';
import { join } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { ROOT } from '../cli/launch';
import { callersOf, lineOf, summaryOf, useApplication } from '../cli/watched-server';

const APP = `import { call } from 'client'; import 'cross-spawn';
  const url = process.env.VENDOR_URL;
  async function main() {
    await fetch(url + '/direct');
    await call(url + '/through');
    call(url + '/later', true);
  }
  main();`;
const CLIENT = `export async function call(url, isLater) {
    if (isLater) setTimeout(() => fetch(url));
    else await fetch(url);
  }`;
const LINES = {
  '/direct': [`1 src/app.js:${lineOf(APP, '/direct')}`],
  '/through': [`1 src/app.js:${lineOf(APP, '/through')}`],
  '/later': [],
};
const NO_LINES = { '/direct': [], '/through': [], '/later': [] };

describe('the calling line in a bundle', function () {
  this.timeout(60_000);
  const { write, run, launch, inScratch } = useApplication();

  async function bundle(options: BuildOptions, ours?: string) {
    const preamble = ours ? `import ${JSON.stringify(join(ROOT, 'dist', ours))};` : '';
    write({ 'src/app.js': preamble + APP, 'src/node_modules/client/index.js': CLIENT });
    const files = { absWorkingDir: inScratch(), entryPoints: ['src/app.js'], outfile: 'out/app.js' };
    await build({ bundle: true, platform: 'node', logLevel: 'error', ...files, ...options });
  }

  for (const [what, options, expected] of [
    ['comes from the map that it names', { sourcemap: true, minify: true }, LINES],
    ['comes from a map that only lies beside it', { sourcemap: 'external' }, LINES],
    ['comes from a map inside it', { sourcemap: 'inline' }, LINES],
    ['is absent without a map', {}, NO_LINES],
    ['is absent without a map or comments', { minify: true }, NO_LINES],
  ] as const) {
    it(what, async () => {
      await bundle(options);
      assert.deepEqual(callersOf(await summaryOf(run(['out/app.js']))), expected);
    });
  }

  it("is the user's own where this package is in the bundle too", async () => {
    await bundle({ sourcemap: true }, 'register.js');
    assert.deepEqual(callersOf(await summaryOf(run(['out/app.js']))), LINES);
    const { stderr } = await launch(['out/app.js'], {}, inScratch()).ended;
    assert.deepEqual(stderr.match(/\S+\.js:\d+/g)?.sort(), ['src/app.js:4', 'src/app.js:5'], stderr);
  });
});

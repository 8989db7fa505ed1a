import { chmodSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineConfig } from 'rolldown';
import license from 'rollup-plugin-license';

const read = (path) => readFileSync(path, 'utf8');
const { dependencies, imports } = JSON.parse(read('package.json'));

/** The parts that load on demand. `imports` in package.json names the source and the built file of each. */
const parts = Object.values(imports)
  .filter((part) => part['apidepth-source'])
  .map((part) => [/^\.\/dist\/(.*)\.js$/.exec(part.default)[1], part['apidepth-source']]);

const licences = (file) => license({ thirdParty: { output: file } });

const STYLES = ['theme', 'app', 'parts', 'tables', 'calls', 'waterfall'].map(
  (name) => `src/cli/page/styles/${name}.css`,
);

export default defineConfig([
  {
    input: {
      index: 'src/index.ts',
      sdk: 'src/sdk.ts',
      register: 'src/register.ts',
      'cli/main': 'src/cli/main.ts',
      'cli/run/preload': 'src/cli/run/preload.ts',
      'bundled/api': 'node_modules/@opentelemetry/api/build/esm/index.js',
      'bundled/instrumentation':
        'node_modules/@opentelemetry/instrumentation/build/esm/platform/browser/instrumentation.js',
      ...Object.fromEntries(parts),
    },
    platform: 'node',
    // All else is bundled, SDK 2's parts too: they run on any API 1.x, but npm would not install them beside 1.10.
    external: [/^#/, ...Object.keys(dependencies).filter((name) => !name.startsWith('@opentelemetry/'))],
    resolve: {
      // The ES builds let unused parts be left out.
      mainFields: ['module', 'main'],
      alias: {
        '@opentelemetry/api$': resolve('src/base/peers/api.cjs'),
        '@opentelemetry/instrumentation$': resolve('src/base/peers/instrumentation.cjs'),
      },
    },
    transform: { target: 'node20' },
    plugins: [
      licences('dist/THIRD-PARTY-LICENSES.txt'),
      { name: 'executable', writeBundle: () => chmodSync('dist/cli/main.js', 0o755) },
    ],
    output: {
      dir: 'dist',
      cleanDir: true,
      // So that `import` and `require` share their state.
      format: 'cjs',
      strict: true,
      exports: 'named',
      dynamicImportInCjs: false,
      // One other character makes V8 hold and parse a whole file at two bytes a character.
      charset: 'ascii',
      // Names stay, for users' stack traces.
      minify: { mangle: false, compress: false },
    },
  },
  {
    // As text, so that it also starts from an application's bundle, which has none of our files.
    input: 'src/export/exit/worker.ts',
    platform: 'node',
    resolve: { conditionNames: ['apidepth-source'] },
    transform: { target: 'node20' },
    plugins: [{ name: 'as-text', renderChunk: (code) => `module.exports = ${JSON.stringify(code)};` }],
    output: { file: 'dist/exit-worker.js', format: 'cjs', strict: true, comments: false },
  },
  {
    // The live page carries uPlot inside it, so users install no chart library and fetch nothing.
    input: 'src/cli/page/app.ts',
    plugins: [
      licences('dist/cli/page/THIRD-PARTY-LICENSES.txt'),
      {
        name: 'assets',
        buildStart() {
          const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
          for (const name of ['index.html', 'icon.svg']) emit(name, read(`src/cli/page/${name}`));
          emit('app.css', ['node_modules/uplot/dist/uPlot.min.css', ...STYLES].map(read).join('\n'));
        },
      },
    ],
    output: { dir: 'dist/cli/page', format: 'iife', minify: true },
  },
]);

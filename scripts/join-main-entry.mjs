// Loading the main entry's 60 small files one by one takes longer than running them. This joins them into
// dist/core.js. Each leaves a one-line file behind, so the other entries share its state and none is loaded twice.
import { writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import { build } from 'esbuild';

const moduleName = (sourcePath) => posix.relative('src', sourcePath).replace(/\.ts$/, '');

/** A `require()` in the source marks what is loaded on demand, and that stays a file of its own. */
const keepLazyFilesApart = {
  name: 'keep-lazy-files-apart',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, resolveDir, path }) => {
      if (kind !== 'require-call') return undefined;
      const folder = resolveDir.replaceAll('\\', '/').slice(process.cwd().length + 1);
      return { external: true, path: `./${moduleName(posix.join(folder, path))}` };
    });
  },
};

const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [keepLazyFilesApart],
};

const inspect = async (entryPoints) =>
  (await build({ ...shared, entryPoints, format: 'esm', outdir: 'dist', metafile: true, write: false }))
    .metafile;

export async function joinMainEntry() {
  const { outputs } = await inspect(Object.keys((await inspect(['src/index.ts'])).inputs));
  const modules = Object.values(outputs).map(({ entryPoint, exports }) => ({
    name: moduleName(entryPoint),
    exports,
  }));

  // Each export is named, because a namespace object would cost a getter apiece at load.
  const entry = modules.map(({ name, exports }, index) => {
    const fields = exports.map((each) => `${each}: m${index}.${each}`);
    return `import * as m${index} from './src/${name}'; modules['${name}'] = () => ({ ${fields.join()} });`;
  });
  const contents = ['export const modules = {};', ...entry].join('\n');
  await build({ ...shared, stdin: { contents, resolveDir: '.' }, outfile: 'dist/core.js' });

  for (const { name } of modules) {
    const core = posix.relative(posix.dirname(name), 'core');
    writeFileSync(`dist/${name}.js`, `module.exports = require('./${core}').modules['${name}']();\n`);
  }
  // Spelt out, because `import` finds the names of a CommonJS module by reading its text.
  const lines = [
    "Object.defineProperty(exports, '__esModule', { value: true });",
    "const main = require('./core').modules.index();",
    ...modules.find(({ name }) => name === 'index').exports.map((name) => `exports.${name} = main.${name};`),
  ];
  writeFileSync('dist/index.js', `${lines.join('\n')}\n`);
}

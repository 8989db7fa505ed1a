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
    bundler.onResolve({ filter: /^\./ }, ({ kind, importer, resolveDir, path }) => {
      if (kind !== 'require-call' || !importer.endsWith('.ts')) return undefined;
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

export async function joinMainEntry() {
  const { metafile } = await build({
    ...shared,
    entryPoints: ['src/index.ts'],
    format: 'esm',
    metafile: true,
    write: false,
  });
  const names = Object.keys(metafile.inputs).map(moduleName);
  const loaders = names.map((name) => `exports['${name}'] = () => require('./src/${name}');`);
  await build({
    ...shared,
    stdin: { contents: loaders.join('\n'), resolveDir: '.' },
    outfile: 'dist/core.js',
  });

  for (const name of names) {
    const core = posix.relative(posix.dirname(name), 'core');
    writeFileSync(`dist/${name}.js`, `module.exports = require('./${core}')['${name}']();\n`);
  }
  // Spelt out, because `import` finds the names of a CommonJS module by reading its text.
  const [{ exports }] = Object.values(metafile.outputs);
  const lines = exports.map((name) => `exports.${name} = main.${name};`);
  const header = [
    "Object.defineProperty(exports, '__esModule', { value: true });",
    "const main = require('./core').index();",
  ];
  writeFileSync('dist/index.js', `${[...header, ...lines].join('\n')}\n`);
}

module.exports = {
  // Started or loaded by path, so no import leads to them.
  entry: [
    'bench/{summary-memory,vendor-server}.ts',
    'bench/programs/*',
    'docs/images/make.ts',
    'examples/demo/{simulation.ts,shop/app.mjs,*.cjs}',
    'scripts/stack/build.ts',
    'src/vendors/data/**/*.source.ts',
    'src/base/peers/*.cjs',
    'src/cli/page/app.ts',
    'test/**/*.cjs',
    'test/start/apps/*.mjs',
    'test/stack/application.ts',
  ],
  // These run in child projects, which install their packages.
  ignore: ['test/capture/apps/{grpc,other-clients}.cjs', 'test/projects/**/*.mjs'],
  // The tests start these as programs, or load them in scripts that are text.
  ignoreDependencies: ['@arethetypeswrong/cli', '@types/mocha', 'opossum', 'publint'],
  // A template string names the page's files.
  exclude: ['subpaths'],
  ignoreBinaries: ['go', 'script'],
};

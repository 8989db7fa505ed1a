module.exports = {
  // Started or loaded by path, so no import leads to them.
  entry: [
    'bench/{bodies,call-cost,heap,in-flight,other-host,summary-memory,vendor-server}.ts',
    'bench/job/*',
    'docs/images/make.ts',
    'examples/demo/{simulation.ts,shop/app.mjs,*.cjs}',
    'scripts/stack/build.ts',
    'src/vendors/data/**/*.source.ts',
    'src/cli/page/app.ts',
    'test/**/*.cjs',
    'test/start/apps/*.mjs',
    'test/stack/application.ts',
  ],
  // These run in child projects, which install their packages.
  ignore: ['test/capture/apps/{grpc,other-clients}.cjs', 'test/projects/*.mjs'],
  ignoreBinaries: ['go', 'script'],
};

import assert from 'node:assert/strict';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startRefusingPort } from '../start/child';
import { childProject } from '../support/child-project';
import { forEachTest } from '../support/each-test';
import { startOtlpReceiver } from '../support/otlp-receiver';
import { packed, succeed } from '../support/packed';
import { PROJECT_ROOT, runProgram } from '../support/run-script';
import { useScriptedVendor } from '../support/scripted-vendor';
import { readPage, snippet } from '../support/snippets';

const SPAN = 'GET /v1/charges/:id';
const RUNS_SDK_3 = Number.parseInt(process.versions.node) >= 22;
const PAGE = 'docs/other-tracers.md';
const [SDK_3, SDK_2] = [...readPage(PAGE).matchAll(/^npm install (@opentelemetry.*)/gm)].map(([, list]) =>
  list.split(' '),
);

const FILES = {
  'call.cjs': `module.exports = () => new Promise((resolve) => require('node:http').get(
    process.env.VENDOR_URL + '/v1/charges/ch_123?key=SECRET', { headers: { host: 'api.stripe.com' } },
    (reply) => reply.resume().on('end', resolve)));`,
  'app.mjs': `import { trackVendorCall } from 'apidepth-otel';
    import call from './call.cjs';
    await call();
    console.log(typeof trackVendorCall);`,
  // A tracer that is taken before the start comes to life only if we register on the application's own copy.
  'traced.cjs': `const tracer = require('@opentelemetry/api').trace.getTracer('shop');
    require('apidepth-otel/sdk').startApidepth();
    tracer.startActiveSpan('checkout', (span) => require('./call.cjs')().then(() => span.end()));`,
  'telemetry.mjs': snippet(PAGE, '// telemetry.mjs'),
  // The set-up of the README of 0.1.0, whose readers installed none of these packages.
  'former-telemetry.mjs': `import { OTLPTraceExporter } from '@opentelemetry/exporter-trace-otlp-http';
    import { NodeSDK } from '@opentelemetry/sdk-node';
    import { BatchSpanProcessor } from '@opentelemetry/sdk-trace';
    import { ApidepthInstrumentation, ApidepthSpanProcessor } from 'apidepth-otel';
    const sdk = new NodeSDK({
      instrumentations: [new ApidepthInstrumentation()],
      spanProcessors: [new ApidepthSpanProcessor(), new BatchSpanProcessor({ exporter: new OTLPTraceExporter() })],
    });
    sdk.start();
    process.once('beforeExit', () => sdk.shutdown());`,
};

describe('an install', () => {
  const vendor = useScriptedVendor('http');
  const receiver = forEachTest(startOtlpReceiver, (running) => running.close());
  const spanNames = () => receiver.spans.splice(0).map(({ name }) => name);

  let scratch: string;
  /** Of a repository that holds the checkout as it is now. */
  let gitUrl: string;
  let daemon: ChildProcess;
  before(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'apidepth-installs-'));
    const repository = join(scratch, 'apidepth-otel.git');
    const files = await succeed('git', ['ls-files', '--cached', '--others', '--exclude-standard']);
    for (const file of files
      .trim()
      .split('\n')
      .filter((name) => existsSync(join(PROJECT_ROOT, name))))
      cpSync(join(PROJECT_ROOT, file), join(repository, file));
    const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false'];
    for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Add everything']])
      await succeed('git', [...settings.flatMap((each) => ['-c', each]), ...args], repository);
    // Yarn's PnP takes no `git+file:` URL.
    const free = await startRefusingPort();
    const flags = [
      '--verbose',
      '--export-all',
      '--listen=127.0.0.1',
      `--port=${free.port}`,
      `--base-path=${scratch}`,
    ];
    daemon = spawn(join((await succeed('git', ['--exec-path'])).trim(), 'git-daemon'), flags);
    await once(daemon.stderr!, 'data');
    const commit = (await succeed('git', ['rev-parse', 'HEAD'], repository)).trim();
    gitUrl = `git://127.0.0.1:${free.port}/apidepth-otel.git#${commit}`;
  });
  after(() => {
    daemon.kill();
    rmSync(scratch, { recursive: true, force: true });
  });

  /** How a project starts Node and the package's command. */
  interface Project {
    folder: string;
    node: string[];
    bin: string[];
  }

  async function run({ folder }: Project, [file, ...args]: string[], env = {}) {
    const finished = await runProgram(file, args, {
      cwd: folder,
      env: {
        VENDOR_URL: `http://127.0.0.1:${vendor.port}`,
        OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url,
        OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
        ...env,
      },
    });
    assert.equal(finished.code, 0, finished.stdout + finished.stderr);
    return finished;
  }

  async function assertRegisterAndRun(project: Project) {
    for (const flag of ['--import', '--require']) {
      const { stdout, stderr } = await run(project, [
        ...project.node,
        flag,
        'apidepth-otel/register',
        'app.mjs',
      ]);
      assert.deepEqual([stdout, spanNames()], ['function\n', [SPAN]]);
      assert.doesNotMatch(stderr, /apidepth-otel:/);
    }
    const { stderr } = await run(project, [...project.bin, 'run', '--', 'node', 'app.mjs']);
    assert.match(stderr, /\/v1\/charges\/:id/);
  }

  async function assertSharesTheApi(project: Project) {
    await run(project, [...project.node, 'traced.cjs']);
    const [call, checkout] = receiver.spans;
    assert.deepEqual([spanNames(), call.parentSpanId], [[SPAN, 'checkout'], checkout.spanId]);
  }

  async function assertClasses(project: Project, setUp: string) {
    await run(project, [...project.node, '--import', `./${setUp}`, 'app.mjs', '--password=SECRET']);
    if (setUp === 'telemetry.mjs') assert.doesNotMatch(JSON.stringify(receiver.spans), /SECRET/);
    assert.deepEqual(spanNames(), [SPAN]);
  }

  describe('by npm', () => {
    const installed = async (dependencies: Record<string, string>): Promise<Project> => ({
      folder: await childProject(dependencies, FILES),
      node: [process.execPath],
      bin: ['npx', 'apidepth-otel'],
    });
    const fittingApi = RUNS_SDK_3 ? '1.10.0' : '1.9.0';

    for (const api of [undefined, '1.9.0', '1.10.0']) {
      it(`works in a project with ${api ? `API ${api}` : 'no API'}`, async () => {
        const project = await installed(api ? { '@opentelemetry/api': api } : {});
        await assertRegisterAndRun(project);
        await assertSharesTheApi(project);
        // npm picks the SDK by the version of Node, and that SDK runs on one API only.
        if (!api || api === fittingApi) await assertClasses(project, 'former-telemetry.mjs');
      });
    }

    it('works from a git URL', async () => {
      const folder = mkdtempSync(join(scratch, 'project-'));
      for (const [file, text] of Object.entries({ ...FILES, 'package.json': '{}' }))
        writeFileSync(join(folder, file), text);
      await succeed('npm', ['install', '--no-audit', '--no-fund', gitUrl], folder);
      await assertRegisterAndRun({ folder, node: [process.execPath], bin: ['npx', 'apidepth-otel'] });
    });

    it("keeps the exit code under the manual's set-up when the backend is down", async () => {
      const project = await installed({});
      await assertClasses(project, 'telemetry.mjs');
      const { stderr } = await run(project, [...project.node, '--import', './telemetry.mjs', 'app.mjs'], {
        OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${(await startRefusingPort()).port}`,
        OTEL_EXPORTER_OTLP_TIMEOUT: '200',
      });
      assert.match(stderr, /not delivered/);
    });
  });

  const MANAGERS = [
    {
      name: 'pnpm',
      from: 'pnpm',
      version: '10.34.10',
      script: 'bin/pnpm.cjs',
      node: ['exec', 'node'],
      bin: ['exec'],
    },
    {
      name: 'Yarn 1',
      from: 'yarn',
      version: '1.22.22',
      script: 'bin/yarn.js',
      node: ['-s', 'node'],
      bin: ['-s', 'run'],
    },
    {
      name: "Yarn's PnP",
      from: '@yarnpkg/cli-dist',
      version: '4.18.1',
      script: 'bin/yarn.js',
      node: ['node'],
      bin: ['run'],
    },
  ];

  describe('by another package manager', () => {
    let registry: string;
    before(async () => {
      const programs = MANAGERS.map(({ from, version }) => `${from}@${version}`);
      // Both Yarns want the name `yarn` among the links.
      const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts', '--no-bin-links'];
      await succeed('npm', ['install', '--prefix', join(scratch, 'programs'), ...flags, ...programs]);
      registry = (await succeed('npm', ['config', 'get', 'registry'])).trim();
    });

    for (const { name, from, script, node, bin } of MANAGERS) {
      function newProject(more = {}) {
        const folder = mkdtempSync(join(scratch, 'project-'));
        const settings = {
          'package.json': '{ "private": true }',
          'yarn.lock': '',
          '.npmrc': 'update-notifier=false\nignore-scripts=true\nprefer-offline=true\n',
          '.yarnrc': `registry "${registry}"\ndisable-self-update-check true\nignore-scripts true\n--add.prefer-offline true\n`,
          '.yarnrc.yml': `npmRegistryServer: "${registry}"\nenableTelemetry: false\nenableScripts: false\nnodeLinker: pnp\n`,
        };
        for (const [file, text] of Object.entries({ ...FILES, ...settings, ...more }))
          writeFileSync(join(folder, file), text);
        const manager = [process.execPath, join(scratch, 'programs/node_modules', from, script)];
        return { folder, manager, node: [...manager, ...node], bin: [...manager, ...bin, 'apidepth-otel'] };
      }

      it(`works under ${name} from a git URL`, async () => {
        // The package is built by a script, which pnpm and Yarn's PnP run only where a project allows it.
        const project = newProject({
          '.npmrc': 'update-notifier=false\nprefer-offline=true\n',
          '.yarnrc': `registry "${registry}"\ndisable-self-update-check true\n`,
          'pnpm-workspace.yaml': `onlyBuiltDependencies:\n  - "apidepth-otel@git+${gitUrl}"\n`,
          '.yarnrc.yml': `npmRegistryServer: "${registry}"\nenableTelemetry: false\napprovedGitRepositories: ["**"]\n`,
        });
        await run(project, [...project.manager, 'add', `apidepth-otel@${gitUrl}`]);
        await assertRegisterAndRun(project);
      });

      it(`works under ${name}, without an API and then with the manual's packages`, async () => {
        const project = newProject();
        const { folder, manager } = project;
        // Yarn 1 caches a tarball by its path.
        const tarball = join(folder, `${Date.now()}.tgz`);
        cpSync(await packed(), tarball);

        await run(project, [...manager, 'add', `apidepth-otel@file:${tarball}`]);
        await assertRegisterAndRun(project);

        await run(project, [
          ...manager,
          'add',
          ...(RUNS_SDK_3 ? ['@opentelemetry/api@1.10', ...SDK_3] : SDK_2),
        ]);
        await assertRegisterAndRun(project);
        await assertSharesTheApi(project);
        await assertClasses(project, 'telemetry.mjs');
      });
    }
  });
});

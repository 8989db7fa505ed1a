import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROJECT_ROOT, runProgram } from './support/run-script';
import { startHttpServer } from './support/server';

type Sources = Record<string, string>;
type Patches = { atStart: string[]; afterCalls: string[] };

const PROGRAM = join(__dirname, 'patches.cjs');
const CLI = join(PROJECT_ROOT, require('../package.json').bin['apidepth-otel']);

/** The rows of the manual's table, one for each name in a first column. */
function listedPatches() {
  const page = readFileSync(join(PROJECT_ROOT, 'docs/architecture.md'), 'utf8');
  const section = page.split("### Patches on Node's built-ins")[1]!.split('\n#')[0]!;
  return section.split('\n').flatMap((line) => {
    const [, names = '', when = ''] = line.split('|').map((cell) => cell.trim());
    return [...names.matchAll(/`(.+?)`/g)].map(([, name]) => ({ name: name!, when }));
  });
}

/** A key of ours on `globalThis` replaces nothing. */
const changed = (plain: Sources, watched: Sources) =>
  Object.keys({ ...plain, ...watched }).filter(
    (name) => plain[name] !== watched[name] && !name.includes('[apidepth-otel.'),
  );

describe("the patches on Node's built-ins", function () {
  this.timeout(90_000);
  const listed = listedPatches();
  let patches: Record<'register' | 'run', Patches>;

  before(async () => {
    const folder = mkdtempSync(join(tmpdir(), 'apidepth-patches-'));
    const backend = await startHttpServer((request, response) =>
      request.resume().on('end', () => response.end()),
    );
    const common = { APIDEPTH_EXTRA_VENDORS: 'acme=127.0.0.1', NODE_OPTIONS: '' };
    async function describeUnder(name: string, args: string[], env = {}) {
      const file = join(folder, name);
      const { code, stderr } = await runProgram(process.execPath, [...args, PROGRAM, file], {
        env: { ...common, ...env },
      });
      assert.equal(code, 0, stderr);
      return JSON.parse(readFileSync(file, 'utf8'));
    }
    try {
      const [plain, register, run] = await Promise.all([
        describeUnder('plain', []),
        describeUnder('register', ['--require=apidepth-otel/register'], {
          OTEL_EXPORTER_OTLP_ENDPOINT: `http://localhost:${backend.port}`,
        }),
        describeUnder('run', [CLI, 'run', '--', process.execPath]),
      ]);
      const patchesOf = ({ atStart, afterCalls }): Patches => ({
        atStart: changed(plain.atStart, atStart),
        afterCalls: changed(plain.afterCalls, afterCalls),
      });
      patches = { register: patchesOf(register), run: patchesOf(run) };
    } finally {
      await backend.close();
      rmSync(folder, { recursive: true });
    }
  });

  for (const mode of ['register', 'run'] as const) {
    const otherMode = mode === 'run' ? '`register`' : '`run`';
    const rows = listed.filter(({ when }) => !when.includes(otherMode));
    const notIn = (allowed: typeof rows) => (name: string) => !allowed.some((row) => row.name === name);

    it(`are all in the manual, under ${mode}`, () => {
      assert.deepEqual(patches[mode].afterCalls.filter(notIn(rows)), []);
    });

    it(`wait for a call unless the manual says otherwise, under ${mode}`, () => {
      const early = rows.filter(({ when }) => when.startsWith('At the start'));
      assert.deepEqual(patches[mode].atStart.filter(notIn(early)), []);
    });

    it(`include all that the manual lists for this version of Node, under ${mode}`, () => {
      const found = [...patches[mode].atStart, ...patches[mode].afterCalls];
      // Between Node 20 and the newest, each release has some of the channels.
      const due = rows.filter(
        ({ when }) => !when.includes('older Node') || process.version.startsWith('v20.'),
      );
      assert.ok(due.length > 0);
      assert.deepEqual(
        due.filter(({ name }) => !found.includes(name)),
        [],
      );
    });
  }
});

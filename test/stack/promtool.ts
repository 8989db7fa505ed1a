// Runs rules over described traffic, with `promtool test rules`.
import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { locate } from '../../scripts/stack/locate';
import { runProgram } from '../support/run-script';
import type { Scenario } from './scenarios';

/** Call it in a `describe`. promtool evaluates every group at `interval`, whatever the group's own is. */
export function usePromtool(groups: { name: string }[], interval: string) {
  let promtool: string;
  let folder: string;

  before(function () {
    this.timeout(0);
    promtool = locate('promtool');
    folder = mkdtempSync(join(tmpdir(), 'apidepth-rules-'));
  });
  after(() => folder && rmSync(folder, { recursive: true }));

  function write(content: object) {
    const file = join(folder, `${randomUUID()}.yaml`);
    writeFileSync(file, stringify(content));
    return file;
  }

  async function run(...args: string[]) {
    const { code, stdout, stderr } = await runProgram(promtool, args);
    assert.equal(code, 0, stdout + stderr);
  }

  function testRules({ minutes, series }: Scenario, expectations: object) {
    const input_series = series
      .flat()
      .map((input) => ({ series: input.series, values: input.values(minutes).join(' ') }));
    const file = write({
      rule_files: [write({ groups })],
      evaluation_interval: interval,
      group_eval_order: groups.map((group) => group.name),
      tests: [{ interval: '1m', external_url: 'http://localhost:9090', input_series, ...expectations }],
    });
    return run('test', 'rules', file);
  }

  return { run, testRules };
}

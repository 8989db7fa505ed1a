// Programs that use an SDK as its guide says, against vendors that work. Whatever the report warns of is a false alarm.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { childProject } from '../support/child-project';
import { runProgram } from '../support/run-script';
import { startVendors } from './healthy/vendors';

const SDKS = {
  '@ai-sdk/openai': '4.0.118',
  '@anthropic-ai/sdk': '1.23.0',
  '@aws-sdk/client-bedrock-runtime': '3.1194.0',
  '@aws-sdk/client-sqs': '3.1193.0',
  '@slack/web-api': '8.2.0',
  '@supabase/supabase-js': '2.109.0',
  ai: '7.0.185',
  'discord.js': '14.28.1',
  express: '5.3.0',
  grammy: '1.46.0',
  octokit: '5.0.5',
  openai: '6.49.0',
  'sqs-consumer': '15.0.3',
  stripe: '23.4.0',
  ws: '8.23.4',
  zod: '4.6.7',
};
const FOLDER = join(__dirname, 'healthy/programs');

/** Each program, with its vendor and the calls that it makes. */
const PROGRAMS = {
  stripe: ['stripe', 57],
  openai: ['openai', 54],
  'openai-every-5-s': ['openai', 11],
  anthropic: ['anthropic', 24],
  'ai-sdk': ['openai', 24],
  octokit: ['github', 32],
  'octokit-search': ['github', 6],
  slack: ['slack', 27],
  discord: ['discord', 7],
  supabase: ['supabase', 35],
  'sqs-consumer': ['aws-sqs', 25],
  bedrock: ['aws-bedrock', 12],
  telegram: ['telegram', 27],
  'busy-script': ['github', 30],
};

async function watch(cwd: string, program: string) {
  const vendors = await startVendors();
  const run = [
    'node_modules/apidepth-otel/dist/cli/main.js',
    'run',
    '--fail-on',
    'warning',
    '--json',
    `${program}.json`,
  ];
  const command = [
    process.execPath,
    '--require',
    join(__dirname, '../support/to-loopback.cjs'),
    `${program}.mjs`,
  ];
  const env = {
    VENDORS_PORT: vendors.port,
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  const finished = await runProgram(process.execPath, [...run, '--', ...command], { cwd, env });
  await vendors.close();
  return { ...finished, requests: vendors.requests() };
}

describe('a healthy program', () => {
  let cwd: string;
  const runs = {};

  before(async () => {
    const files = readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), 'utf8')]);
    cwd = await childProject(SDKS, Object.fromEntries(files));
    // All at once, so that each finds the machine busy.
    for (const program of Object.keys(PROGRAMS)) runs[program] = watch(cwd, program);
  });
  after(() => Promise.all(Object.values(runs)));

  for (const [program, [vendor, calls]] of Object.entries(PROGRAMS)) {
    it(`has its calls recorded, and gets no warning: ${program}`, async () => {
      const { code, stderr, requests } = await runs[program];
      assert.equal(code, 0, stderr);
      const { vendors, findings } = JSON.parse(readFileSync(join(cwd, `${program}.json`), 'utf8'));
      assert.equal(requests, calls, stderr);
      assert.deepEqual(
        vendors.map((each) => [each.name, each.calls]),
        [[vendor, calls]],
        stderr,
      );
      assert.deepEqual(
        findings.filter(({ severity }) => severity !== 'note'),
        [],
      );
    });
  }
});

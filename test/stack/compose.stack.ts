import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { findOnPath } from '../../scripts/stack/locate';
import { compose, ROOT } from './files';

function listServices(...flags: string[]) {
  const [program, ...args] = findOnPath('docker-compose') ? ['docker-compose'] : ['docker', 'compose'];
  const { status, stdout, stderr, error } = spawnSync(program, [...args, ...flags, 'config', '--services'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  assert.equal(status, 0, `This test needs docker-compose (scripts/stack/install.sh): ${error ?? stderr}`);
  return stdout.trim().split('\n').sort();
}

describe('docker-compose config', () => {
  it('accepts the file', () => {
    assert.deepEqual(listServices('--profile', 'demo'), Object.keys(compose.services).sort());
  });
});

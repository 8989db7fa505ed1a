import assert from 'node:assert/strict';
import manifest from '../package.json';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../src/base/version';

describe('version', () => {
  it('is that of package.json', () => {
    assert.deepEqual([PACKAGE_NAME, PACKAGE_VERSION], [manifest.name, manifest.version]);
  });
});

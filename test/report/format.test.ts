import assert from 'node:assert/strict';
import { extraVendorSetting, formatUsd } from '../../src/report/format';

describe("the report's words", () => {
  it('never round a cost to nothing', () => {
    assert.deepEqual([0, 2e-8, 0.000_012, 0.004_75, 0.0138, 0.5, 0.9999, 1234.567].map(formatUsd), [
      '$0.00',
      '<$0.000001',
      '$0.000012',
      '$0.00475',
      '$0.0138',
      '$0.50',
      '$1.00',
      '$1,234.57',
    ]);
  });

  for (const [host, name] of Object.entries({
    'api.acme.co.uk': 'acme',
    'acme.com.au:8443': 'acme',
    'api.acme.co': 'acme',
    'api.acme.io': 'acme',
    'api.go.dev': 'go',
    '10.0.0.1': 'my-api',
  })) {
    it(`suggest the name ${name} for ${host}`, () =>
      assert.equal(extraVendorSetting(host), `APIDEPTH_EXTRA_VENDORS=${name}=${host}`));
  }
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { text } from 'node:stream/consumers';
import { useScriptedVendor } from '../support/scripted-vendor';
import { useTelemetry } from '../support/telemetry';

describe('a call that a mock answers', () => {
  const telemetry = useTelemetry('stock first');
  const vendor = useScriptedVendor('http');

  it('is not counted as open, and its foreign span is no call', async () => {
    // The mark of the sockets of nock 14 and MSW 2. The real ones are in the projects' tests.
    const createConnection = () => Object.assign(net.connect(vendor.port, '127.0.0.1'), { respondWith() {} });
    await text((await once(http.get(vendor.charge(), { createConnection }), 'response'))[0]);
    await telemetry.expectCall({ 'apidepth.outcome': undefined });
    assert.deepEqual(
      (await telemetry.points('apidepth.call.active')).map(({ value }) => value),
      [0],
    );
    assert.deepEqual(await telemetry.points('apidepth.call.duration'), []);
  });
});

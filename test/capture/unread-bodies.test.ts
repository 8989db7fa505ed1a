import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import sinon from 'sinon';
import { realTimers } from '../../src/base/real-timers';
import { LARGE_BODY_BYTES, useScriptedVendor } from '../support/scripted-vendor';
import { durationMs, useTelemetry } from '../support/telemetry';
import { until } from '../support/until';
import { type Client, TRANSPORTS } from './clients';

function skipTime(ms: number) {
  const now = realTimers.now.bind(realTimers);
  sinon.stub(realTimers, 'now').callsFake(() => now() + ms);
}

// These clients only wrap node:https.
const covered = TRANSPORTS.filter(({ name }) => !['axios', 'got', 'node-fetch'].includes(name));

for (const transport of covered) {
  describe(`an unread body: ${transport.name}`, () => {
    const telemetry = useTelemetry('stock first');
    const vendor = useScriptedVendor(transport.protocol);
    let client: Client;
    beforeEach(() => void (client = transport.open()));
    afterEach(async () => {
      sinon.restore();
      await client.close();
    });
    const send = async (query: string) => (await client.send(vendor.charge(query))).on('error', () => {});

    it('gets its span at a flush, and can still be read', async () => {
      const body = await send('act=large');
      await until(async () => {
        await telemetry.flush();
        return telemetry.clientSpans().length === 1;
      }, 'the span');
      assert.equal((await text(body)).length, LARGE_BODY_BYTES);
      await telemetry.expectCall({ 'apidepth.outcome': 'success' });
    });

    for (const [act, ageMs] of [
      ['stall-body', 4000],
      ['large', 150],
    ] as const) {
      it(`is not cut short by a flush ${ageMs} ms before its reader starts: ${act}`, async () => {
        const startedAt = realTimers.now();
        const now = sinon.stub(realTimers, 'now').returns(startedAt);
        const body = await send(`act=${act}`);
        await sleep(30);
        now.returns(startedAt + ageMs);
        await telemetry.flush();
        assert.equal(telemetry.clientSpans().length, 0);
        body.destroy();
      });
    }

    it('gets its span at a flush right after the call, if it is small', async () => {
      await send('');
      await sleep(10);
      await new Promise(setImmediate);
      await telemetry.flush();
      assert.equal(telemetry.clientSpans().length, 1);
    });

    it('gets its span within 35 s, timed to when reading stopped', async () => {
      const body = await send('act=large');
      await sleep(400);
      assert.equal(telemetry.clientSpans().length, 0);
      skipTime(34_000);
      assert.ok(durationMs(await telemetry.expectCall({ 'apidepth.outcome': 'success' })) < 10_000);
      body.destroy();
    });

    it('is not confused with a stream that waits for the vendor', async () => {
      const body = (await send('act=stall-body')).resume();
      await sleep(20);
      skipTime(60_000);
      await sleep(250);
      await telemetry.flush();
      assert.equal(telemetry.clientSpans().length, 0);
      body.destroy();
    });

    it('is not confused with a slow reader', async () => {
      let bytes = 0;
      let pauses = 0;
      for await (const chunk of await send('act=large')) {
        bytes += chunk.length;
        if (pauses < 30) await sleep(20);
        if (++pauses !== 30) continue;
        await telemetry.flush();
        assert.equal(telemetry.clientSpans().length, 0);
      }
      assert.equal(bytes, LARGE_BODY_BYTES);
      assert.ok(durationMs(await telemetry.expectCall({})) >= 500);
    });
  });
}

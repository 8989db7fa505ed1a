import assert from 'node:assert/strict';
import { join } from 'node:path';
import { assertOutcomes, playCases, type Results } from './play-cases';

const play = (name: string) => playCases(join(__dirname, 'apps', name));

describe('outcomes in a plain process', function () {
  this.timeout(90_000);
  let results: Results;
  before(async () => void (results = await play('outcomes.cjs')));

  it('tells deadlines, deliberate aborts and broken proxies apart', () => assertOutcomes(results));

  it('ends a fetch at its deadline, though undici reports that only when it gives up connecting', () => {
    assert.ok(results['fetch: no handshake, a timer that aborts']!.spans[0].ms < 9000);
  });
});

describe('stalls in a plain process', function () {
  this.timeout(90_000);
  let results: Results;
  before(async () => assertOutcomes((results = await play('stalls.cjs'))));

  function lastCall(name: string) {
    const span = results[name]!.spans.at(-1);
    const timing = (phase: string): number => span[`apidepth.timing.${phase}_ms`] ?? 0;
    const connecting = timing('queue') + timing('dns') + timing('tcp') + timing('tls');
    return { ms: span.ms, stall: timing('stall'), connecting };
  }

  for (const client of ['fetch', 'node:http', 'node:http2']) {
    for (const when of ['before the socket connects', 'while the reply arrives']) {
      it(`${client}: counts a block ${when}, and in no other phase`, () => {
        const call = lastCall(`${client}: a block ${when}`);
        assert.ok(call.stall >= 100 && call.stall + call.connecting <= call.ms + 0.01, JSON.stringify(call));
      });
    }

    it(`${client}: leaves a wait with an idle loop to the vendor`, () => {
      const call = lastCall(`${client}: an idle loop`);
      assert.ok(call.stall <= call.ms - 140, JSON.stringify(call));
    });
  }

  for (const name of ['a block that a slow vendor covers', 'short blocks beside a slow vendor']) {
    it(`does not blame ${name}`, () => {
      const call = lastCall(name);
      assert.ok(call.stall <= call.ms - 750, JSON.stringify(call));
    });
  }

  for (const name of [
    'a block in the handler of another reply',
    'a block in the handler of an inbound request',
  ]) {
    it(`counts ${name}`, () => assert.ok(lastCall(name).stall >= 150));
  }

  it('adds up short blocks', () => {
    assert.ok(lastCall('short blocks at every step').stall >= 20);
  });
});

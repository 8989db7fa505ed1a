// The shop's customers, its staff, and Stripe with its webhooks.
import { setTimeout as sleep } from 'node:timers/promises';

/** Resolves when all have had their turns, or, with `forever`, soon after `stop`. */
export async function visitShop(port: number, forever: boolean, stop: AbortSignal): Promise<void> {
  async function ask(path: string, init?: RequestInit): Promise<boolean> {
    const reply = await fetch(`http://127.0.0.1:${port}${path}`, init);
    const body = await reply.text();
    if (reply.status === 500) throw new Error(`The shop failed on ${path}: ${body}`);
    return reply.ok;
  }

  async function repeat(rounds: number, pauseMs: number, visit: (round: number) => Promise<boolean>) {
    let refusals = 0;
    for (let round = 1; (forever || round <= rounds) && !stop.aborted; round++) {
      refusals = (await visit(round)) ? 0 : refusals + 1;
      await sleep(forever && refusals > 4 ? 10_000 : pauseMs, undefined, { signal: stop }).catch(() => {});
    }
  }

  const signed = { method: 'POST', headers: { 'stripe-signature': 't=1700000000,v1=simulated' } };
  const checkOut = async (cart: number) =>
    (await ask(`/carts/${cart}/checkout`, { method: 'POST' })) && ask('/webhooks/stripe', signed);

  await Promise.all([
    repeat(4, 20, (round) => checkOut(1000 + round)),
    repeat(4, 50, (round) => checkOut(5000 + round)),
    repeat(15, 80, () => ask('/search?q=red+shoes')),
    repeat(6, 250, (round) => ask(`/products/${round}/reviews`)),
    repeat(3, 700, () => ask('/admin/orders')),
    repeat(14, 80, () => ask('/help/returns')),
  ]);
}

// An ordinary application. It knows nothing of apidepth-otel, or of the simulation.
import { setTimeout as sleep } from 'node:timers/promises';
import { Octokit } from '@octokit/rest';
import OpenAI from 'openai';
import Stripe from 'stripe';

const quiet = { debug() {}, info() {}, warn() {}, error() {} };
const stripe = new Stripe('sk_test_simulated', { telemetry: false });
const openai = new OpenAI({ apiKey: 'sk-simulated', baseURL: 'https://api.openai.com/v1' });
const github = new Octokit({ auth: 'simulated', log: quiet, request: { log: quiet } });

const forever = process.argv.includes('--forever');
const stopping = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stopping.abort());

async function repeat(rounds, pauseMs, call) {
  let refusals = 0;
  for (let round = 1; (forever || round <= rounds) && !stopping.signal.aborted; round++) {
    try {
      await call(round);
      refusals = 0;
    } catch (error) {
      // A vendor's refusal is part of the show. Anything else is a fault of the demo.
      if (!(error.status ?? error.statusCode)) throw error;
      refusals++;
    }
    await sleep(forever && refusals > 4 ? 10_000 : pauseMs, undefined, stopping).catch(() => {});
  }
}

const messages = [{ role: 'user', content: 'Describe this product.' }];

await Promise.all([
  repeat(30, 70, (n) => stripe.customers.retrieve(`cus_Qx7Lm${n}Zt9Rk2`)),
  repeat(8, 50, () => stripe.paymentIntents.create({ amount: 2000, currency: 'eur' })),
  repeat(5, 20, () => openai.chat.completions.create({ model: 'gpt-4o-mini', messages })),
  repeat(15, 80, () => openai.embeddings.create({ model: 'text-embedding-3-small', input: 'red shoes' })),
  repeat(18, 120, (n) => github.issues.get({ owner: 'acme', repo: 'private-shop', issue_number: n })),
  repeat(14, 80, () => github.search.code({ q: 'checkout repo:acme/private-shop' })),
]);

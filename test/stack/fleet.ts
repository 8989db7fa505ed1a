// Three application processes and the vendors they call.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startHttpsServer } from '../support/server';
import { ROOT } from './files';
import type { Stack } from './stack';

export const SECRET = 'plantedsecret';
const REPLY = JSON.stringify({
  id: SECRET,
  model: 'gpt-4o-mini',
  usage: {
    prompt_tokens: 70,
    prompt_tokens_details: { cached_tokens: 35 },
    completion_tokens: 30,
    completion_tokens_details: { reasoning_tokens: 10 },
  },
});
/** At the list price of gpt-4o-mini. */
export const REPLY_USD = (35 * 0.15 + 35 * 0.075 + 30 * 0.6) / 1e6;
const THROTTLED = JSON.stringify({ error: { code: 'rate_limit_exceeded', message: SECRET } });
const CHUNK = JSON.stringify({ choices: [{ delta: { content: SECRET }, finish_reason: 'stop' }] });
/** It has no token counts, and so no cost. */
const STREAM = `data: ${CHUNK}\n\ndata: [DONE]\n\n`;

function replyHeaders(vendor: string, served: number) {
  if (vendor === 'openai') {
    return {
      'openai-processing-ms': 3,
      'x-request-id': `req_${String(served).padStart(32, '0')}`,
      'x-ratelimit-limit-requests': 100_000,
      'x-ratelimit-remaining-requests': 100_000 - served,
      'x-ratelimit-reset-requests': '6m0s',
      'x-ratelimit-limit-tokens': 9_000_000,
      'x-ratelimit-remaining-tokens': 9_000_000 - served * 100,
      'x-ratelimit-reset-tokens': '6m0s',
    };
  }
  if (vendor === 'github') {
    return {
      'x-ratelimit-limit': 5000,
      'x-ratelimit-remaining': 5000 - served * 5,
      'x-ratelimit-reset': Math.round(Date.now() / 1000) + 3600,
      'x-ratelimit-resource': 'core',
      deprecation: '@1700000000',
      sunset: 'Sat, 01 Jan 2050 00:00:00 GMT',
    };
  }
  return {};
}

async function answer(child: ChildProcess) {
  const done = new AbortController();
  const exited = once(child, 'exit', done).then(([code]) => {
    throw new Error(`An application exited with ${code}`);
  });
  await Promise.race([once(child, 'message', done), exited]).finally(() => done.abort());
}

function ask(child: ChildProcess, message: string) {
  child.send(message);
  return answer(child);
}

/** Twilio fails for all three, and Resend for the first alone. Traffic runs until `stopTraffic`. */
export async function startFleet(stack: Stack, environments: Record<string, string>[]) {
  /** Requests by vendor, as the server counted them. */
  const served: Record<string, number> = {};
  const vendors = await startHttpsServer((request, response) => {
    const vendor = request.headers.host!.split('.')[1];
    served[vendor] = (served[vendor] ?? 0) + 1;
    request.resume();
    const status = Number(request.headers['x-status']);
    const streams = request.headers.accept === 'text/event-stream';
    response.writeHead(status, {
      'set-cookie': SECRET,
      'content-type': streams ? 'text/event-stream' : 'application/json',
      ...replyHeaders(vendor, served[vendor]),
    });
    // Long enough that calls which share a socket measurably queue.
    setTimeout(() => response.end(streams ? STREAM : status === 429 ? THROTTLED : REPLY), 3);
  });
  // Lets mocha exit when an application fails to start.
  vendors.server.unref();

  const preloads = ['tsx', join(ROOT, 'test/support/loopback.ts'), 'apidepth-otel/register'];
  const args = [...preloads.map((name) => `--import=${name}`), join(__dirname, 'application.ts'), SECRET];
  const applications = environments.map((env, index) =>
    stack.node(args, {
      PLANTED_SECRET: SECRET,
      VENDOR_PORT: String(vendors.port),
      RESEND_STATUS: index === 0 ? '503' : '200',
      APIDEPTH_REQUEST_IDS: 'true',
      APIDEPTH_WEBHOOKS: 'true',
      OTEL_SERVICE_NAME: 'shop',
      ...env,
    }),
  );
  await Promise.all(applications.map(answer));

  let running = true;
  const traffic = (async () => {
    while (running) {
      await Promise.all(applications.map((application) => ask(application, 'round')));
      await sleep(1000);
    }
  })();
  async function stopTraffic() {
    running = false;
    await traffic;
  }

  return {
    served,
    stopTraffic,
    /** The only call that gets a 500. */
    failOnce: () => ask(applications[0], 'fail once'),
    close: () => stopTraffic().finally(() => vendors.close()),
  };
}

export type Fleet = Awaited<ReturnType<typeof startFleet>>;

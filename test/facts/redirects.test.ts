import assert from 'node:assert/strict';
import https from 'node:https';
import { useTelemetry } from '../support/telemetry';
import { post, useReplyingVendor } from './bodies/replying-vendor';

describe('a retry that meets a redirect', () => {
  const telemetry = useTelemetry();
  const vendor = useReplyingVendor();
  const headers = { 'x-stainless-retry-count': '1' };
  const redirect = (target: string, location: string) =>
    vendor.next(target, { status: 307, headers: { location }, body: 'Moved' });
  async function retries(calls: number) {
    await telemetry.expectSpans(calls);
    const points = await telemetry.points('apidepth.call.retries');
    return points
      .map(({ attributes, value }) => [attributes['url.template'], value])
      .sort((a, b) => String(a).localeCompare(String(b)));
  }

  it('counts once, under the endpoint that was retried', async () => {
    const url = redirect('api.openai.com/v1/responses', '/v1/embeddings?a=1');
    redirect('api.openai.com/', `https://eu.api.openai.com:${vendor.port}/v1/models`);
    vendor.next('eu.api.openai.com/', {});
    await post(url, '', headers);
    assert.deepEqual(await retries(3), [['/v1/responses', 1]]);
  });

  it('counts once when the client follows before the first request has ended', async () => {
    const url = redirect('api.openai.com/v1/responses', '/v1/models');
    const next = vendor.next('api.openai.com/v1/models', {});
    await new Promise((resolve) =>
      https.get(url, { headers }, (moved) => {
        https.get(next, { headers }, (reply) => reply.resume().on('end', resolve));
        moved.destroy();
      }),
    );
    assert.deepEqual(await retries(2), [['/v1/responses', 1]]);
  });

  it('counts when the redirect is not followed', async () => {
    const url = redirect('api.openai.com/v1/responses', 'https://cdn.example.test/a');
    await (await fetch(url, { headers, redirect: 'manual' })).text();
    assert.deepEqual(await retries(1), [['/v1/responses', 1]]);
  });

  it('is not a first attempt whose idempotency key the redirect repeats', async () => {
    const url = redirect('api.stripe.com/v1/charges', '/v1/payment_intents');
    vendor.next('api.stripe.com/', {});
    await post(url, '', { 'idempotency-key': 'redirected' });
    assert.deepEqual(await retries(2), []);
  });

  it('does not hide the next retry of the URL that it led to', async () => {
    const url = redirect('api.openai.com/v1/responses', '/v1/models');
    vendor.next('api.openai.com/', {});
    await post(url, '', headers);
    await post(vendor.next('api.openai.com/v1/models', {}), '', headers);
    assert.deepEqual(await retries(3), [
      ['/v1/models', 1],
      ['/v1/responses', 1],
    ]);
  });
});

import assert from 'node:assert/strict';
import sinon from 'sinon';
import { Ledger } from '../../src/report/summary/ledger';
import { FINISHED_CALLS } from '../../src/base/global-keys';
import { onChannel } from '../../src/base/hooks';
import { MAX_SCOPES, QuotaTracker } from '../../src/facts/quota-tracker';
import { type Answer, post, useReplyingVendor } from '../facts/bodies/replying-vendor';
import { calls, START, summarize } from '../report/calls';
import { useTelemetry } from '../support/telemetry';
import { useScriptedVendor } from '../support/scripted-vendor';
import { until } from '../support/until';

describe('a quota', () => {
  const telemetry = useTelemetry();
  const vendor = useReplyingVendor();
  const scripted = useScriptedVendor();
  let observed: any[];
  let stopObserving;
  beforeEach(() => {
    observed = [];
    stopObserving = onChannel(FINISHED_CALLS, (call) => observed.push(call));
  });
  afterEach(() => {
    stopObserving();
    sinon.restore();
  });

  const reset = Math.round(Date.now() / 1000) + 3000;
  const remaining = async () =>
    (await telemetry.points('apidepth.ratelimit.remaining')).map(({ value }) => value);
  function report() {
    const ledger = new Ledger();
    for (const call of observed) ledger.add(call);
    return ledger.summarize();
  }
  const findings = () => report().findings.map(({ message }) => message);
  const githubHeaders = (left: number) => ({
    'x-ratelimit-limit': 5000,
    'x-ratelimit-remaining': left,
    'x-ratelimit-reset': reset,
    'x-ratelimit-resource': 'core',
  });
  const github = (token: string, left: number | Answer) =>
    post(
      vendor.next('api.github.com/user', typeof left === 'number' ? { headers: githubHeaders(left) } : left),
      '',
      {
        authorization: `token ${token}`,
      },
    );

  it("is each model's own at OpenAI", async () => {
    for (const [model, left] of Object.entries({ 'model-a': 0, 'model-b': 499 })) {
      const headers = {
        'x-ratelimit-limit-requests': 500,
        'x-ratelimit-remaining-requests': left,
        'x-ratelimit-reset-requests': '50s',
      };
      await post(vendor.next('api.openai.com/v1/responses', { headers }), JSON.stringify({ model }));
    }
    const points = await telemetry.points('apidepth.ratelimit.remaining');
    assert.deepEqual(
      points.map(({ attributes, value }) => [attributes['gen_ai.request.model'], value]),
      [
        ['model-a', 0],
        ['model-b', 499],
      ],
    );
    assert.match(findings()[0], /The model-a request quota is used up/);
  });

  it('shows the token that is used up, and nothing of the token', async () => {
    await github('one', 0);
    await github('two', 4000);
    const points = await telemetry.points('apidepth.ratelimit.remaining');
    const labels = {
      'apidepth.vendor': 'github',
      'apidepth.ratelimit.quota': 'requests',
      'apidepth.ratelimit.bucket': 'core',
    };
    assert.deepEqual(
      points.map(({ attributes, value }) => [attributes, value]),
      [[labels, 0]],
    );
    assert.match(findings()[0], /used up, and resets in/);
    const summary = report();
    assert.equal(summary.vendors[0].endpoints[0].quota!.remaining, 0);
    assert.ok(!JSON.stringify(summary).includes(String(observed[0].quota.scope)));
  });

  it('shows the shop that is used up', async () => {
    for (const [shop, used] of Object.entries({ one: 40, two: 1 })) {
      const headers = { 'x-shopify-shop-api-call-limit': `${used}/40` };
      await post(vendor.next(`${shop}.myshopify.com/admin/api/2026-01/orders.json`, { headers }), '');
    }
    assert.deepEqual(await remaining(), [0]);
    assert.deepEqual(findings(), ['The request quota is used up.']);
  });

  it("is each channel's, guild's and webhook's own at Discord", async () => {
    const discord = (path: string, left: number) => {
      const headers = {
        'x-ratelimit-limit': 5,
        'x-ratelimit-remaining': left,
        'x-ratelimit-reset-after': 3000,
        'x-ratelimit-bucket': path.split('/')[0]!,
      };
      return post(vendor.next(`discord.com/api/v10/${path}`, { headers }), '');
    };
    for (const path of ['channels/#/messages', 'guilds/#/roles', 'webhooks/#/token']) {
      await discord(path.replace('#', '1001'), 0);
      await discord(path.replace('#', '1002'), 4);
    }
    assert.deepEqual(await remaining(), [0, 0, 0]);
    await discord('channels/1001/messages', 3);
    assert.deepEqual(
      (await remaining()).toSorted((a, b) => a - b),
      [0, 0, 3],
    );
    const points = await telemetry.points('apidepth.ratelimit.remaining');
    assert.doesNotMatch(JSON.stringify(points.map(({ attributes }) => attributes)), /100[12]/);
  });

  describe("of Zendesk's account, beside an endpoint's", () => {
    const zendesk = (path: string, account: number, endpoint?: number, more: Answer = {}) => {
      const headers = {
        'x-rate-limit': 700,
        'x-rate-limit-remaining': account,
        ...(endpoint !== undefined && {
          'zendesk-ratelimit-tickets-index': `total=100; remaining=${endpoint}; resets=3000`,
        }),
        ...more.headers,
      };
      return post(vendor.next(`acme.zendesk.com/api/v2/${path}`, { ...more, headers }), '');
    };

    it('is one for all routes', async () => {
      await zendesk('tickets', 0, 90);
      await zendesk('users', 699);
      assert.deepEqual(await remaining(), [90]);
    });

    it("does not hide the endpoint's zero", async () => {
      await zendesk('tickets', 600, 0);
      await zendesk('users', 599);
      assert.deepEqual(await remaining(), [0]);
    });

    it('is followed while the span shows the other', async () => {
      await zendesk('tickets', 70, 60);
      assert.equal(observed[0].rateLimit.requests.remaining, 60);
      assert.deepEqual(await remaining(), [70]);
    });

    it('takes its reset from Retry-After', async () => {
      await zendesk('tickets', 0, 60, { status: 429, headers: { 'retry-after': 3000 } });
      const [{ value: secondsLeft }] = await telemetry.points('apidepth.ratelimit.reset');
      assert.deepEqual(await remaining(), [0]);
      assert.ok(secondsLeft > 2000);
    });
  });

  it('gives no forecast for two tokens that stand still', async () => {
    for (let call = 0; call < 12; call++) await (call < 6 ? github('one', 4900) : github('two', 3000));
    assert.deepEqual(await remaining(), [3000]);
    assert.deepEqual(
      report().vendors[0].quotas.map((quota) => [quota.remaining, quota.usedPerSecond]),
      [[3000, undefined]],
    );
  });

  it('stays when the headers of an older reply come last', async () => {
    const get = async (left: number, more = '') => {
      const query = Object.entries(githubHeaders(left)).map(([name, value]) => `header=${name}:${value}`);
      return (await fetch(`${scripted.origin('api.github.com')}/user?${query.join('&')}&${more}`)).text();
    };
    const slow = get(9, 'delay=1200');
    await until(() => scripted.requests.length, 'the first request');
    await get(8);
    await slow;
    assert.deepEqual(await remaining(), [8]);
  });

  it('has no figure after a 429 with only Retry-After, until the next count', async () => {
    await github('one', 4000);
    await github('one', { status: 429, headers: { 'retry-after': 30 } });
    assert.deepEqual(await remaining(), []);
    assert.equal(report().vendors[0].quota, undefined);
    const [{ value: secondsLeft }] = await telemetry.points('apidepth.ratelimit.reset');
    assert.ok(secondsLeft > 10 && secondsLeft <= 30.01);
    await github('one', 3999);
    assert.deepEqual(await remaining(), [3999]);
  });

  it('has a count again after a 429 that was the first reply', async () => {
    await github('one', { status: 429, headers: { 'retry-after': 30 } });
    await github('one', 3999);
    assert.deepEqual(await remaining(), [3999]);
    assert.equal(report().vendors[0].quota!.remaining, 3999);
  });

  it('follows the replies when the wall clock is set back', async () => {
    await github('one', 100);
    sinon.useFakeTimers({ now: Date.now() - 3_600_000, toFake: ['Date'] });
    for (const left of [99, 4000]) {
      await github('one', left);
      assert.deepEqual(await remaining(), [left]);
    }
  });

  it('raises no alarm for a job that ends with 4,960 of 5,000 left', () => {
    const job = calls(40, (i) => ({
      rateLimit: { requests: { limit: 5000, remaining: 4999 - i, resetAt: START + 3_600_000 } },
    }));
    assert.deepEqual(summarize(job).findings, []);
  });

  it('is not pushed out by many keys while it is used up', () => {
    const tracker = new QuotaTracker();
    const list = calls(2000, (i) => ({
      rateLimit: { requests: { limit: 9, remaining: i && 5, resetAt: START + 3_600_000 } },
    }));
    for (const [scope, call] of list.entries()) tracker.add(call, { scope, sentAt: call.startTime });
    assert.ok(tracker.all().length <= MAX_SCOPES);
    assert.deepEqual(
      tracker.tightest(START + 200_000).map(({ reading }) => reading.remaining),
      [0],
    );
  });
});

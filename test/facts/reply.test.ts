import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readReply } from '../../src/facts/reply';
import { readResendCount } from '../../src/facts/retries';
import { catalogVendors, findCatalogVendor } from '../../src/vendors/catalog-vendors';

const NOW = Date.UTC(2031, 0, 1);
const MAY_6 = Date.UTC(2031, 4, 6, 8, 49, 37);
const vendorNamed = (name: string) => ({
  name,
  expectedStatuses: [],
  dialect: findCatalogVendor(name)?.dialect,
});
const read = (name: string, status: number, headers: Record<string, string>) =>
  JSON.parse(JSON.stringify(readReply(vendorNamed(name), status, (header) => headers[header], NOW)));
const resends = (name: string, headers: Record<string, string>) =>
  readResendCount(vendorNamed(name), (header) => headers[header]);

describe('a reset', () => {
  for (const [value, expected] of [
    ['0', NOW],
    ['1.005', NOW + 1005],
    ['1h1m30.5s', NOW + 3_690_500],
    ['1500µs', NOW + 2],
    [String(MAY_6 / 1000), MAY_6],
    [String(MAY_6), MAY_6],
    ['2031-05-06T10:49:37+02:00', MAY_6],
    ['Tue, 06 May 2031 08:49:37 GMT', MAY_6],
    ['Tue, 06 May 2031 08:49:37 GMT, Tue, 06 May 2031 08:49:38 GMT', MAY_6],
    ['Tuesday, 06-May-31 08:49:37 GMT', MAY_6],
    ['Tue May  6 08:49:37 2031', MAY_6],
    ['7, 7', NOW + 7000],
    ...[
      '',
      '-7',
      '0x1F',
      '1e3',
      'Infinity',
      '9'.repeat(15),
      '2031-02-30T00:00:00Z',
      '2031-05-06',
      'May 6',
      '5 s',
    ].map((garbage) => [garbage, undefined]),
  ] as [string, number][]) {
    it(`"${value}" is ${expected && new Date(expected).toISOString()}`, () => {
      for (const header of ['x-ratelimit-reset', 'retry-after']) {
        const { requests } = read('custom', 429, { 'x-ratelimit-limit': '9', [header]: value }).rateLimit;
        assert.deepEqual([requests.limit, requests.resetAt], [9, expected]);
      }
    });
  }

  it('is the named one before retry-after-ms, and that before Retry-After', () => {
    const resetOf = (headers) => read('custom', 429, headers).rateLimit.requests.resetAt - NOW;
    assert.equal(resetOf({ 'retry-after': '2', 'retry-after-ms': '1500' }), 1500);
    assert.equal(resetOf({ 'retry-after': '2', 'ratelimit-reset': '9' }), 9000);
  });

  it('is not the Retry-After of a 503', () => {
    assert.deepEqual(read('custom', 503, { 'retry-after': '2' }), { throttled: false });
  });
});

describe('quotas', () => {
  it('give the one with least left', () => {
    const headers = {
      'x-rate-limit-limit': '900',
      'x-rate-limit-remaining': '899',
      'x-user-limit-24hour-limit': '17',
      'x-user-limit-24hour-remaining': '2',
    };
    assert.deepEqual(read('x', 200, headers).rateLimit, { requests: { limit: 17, remaining: 2 } });
    const ietf = { ratelimit: '"a,b";r=9, "c";r=3;t=1', 'ratelimit-policy': '"a,b";q=10, "c";q=50' };
    assert.deepEqual(read('custom', 200, ietf).rateLimit.requests, {
      limit: 50,
      remaining: 3,
      resetAt: NOW + 1000,
    });
  });

  it("fall back to Anthropic's input and output tokens", () => {
    const headers = {
      'anthropic-ratelimit-input-tokens-remaining': '9000',
      'anthropic-ratelimit-output-tokens-remaining': '2000',
    };
    assert.deepEqual(read('anthropic', 200, headers).rateLimit, { tokens: { remaining: 2000 } });
  });

  it("include Together's tokens, beside the common forms", () => {
    const headers = {
      'x-ratelimit-remaining': '9',
      'x-tokenlimit-limit': '3000',
      'x-tokenlimit-remaining': '2500',
      'x-envoy-upstream-service-time': '14',
    };
    assert.deepEqual(read('together', 200, headers), {
      rateLimit: { requests: { remaining: 9 }, tokens: { limit: 3000, remaining: 2500 } },
      throttled: false,
      serverMs: 14,
    });
  });

  it("take Azure's -1 for unknown", () => {
    const headers = {
      'x-ratelimit-limit-tokens': '-1',
      'x-ratelimit-remaining-tokens': '-1',
      'x-ratelimit-reset-tokens': '0',
    };
    assert.equal(read('azure-openai', 200, headers).rateLimit, undefined);
  });

  it("take Azure's reset for ms where it is the time that the used part takes to refill", () => {
    const resetIn = (reset: string) =>
      read('azure-openai', 200, {
        'x-ratelimit-limit-requests': '1500',
        'x-ratelimit-remaining-requests': '1499',
        'x-ratelimit-reset-requests': reset,
        'x-ratelimit-renewalperiod-requests': '60',
      }).rateLimit.requests.resetAt - NOW;
    assert.deepEqual(['40', '1', '60'].map(resetIn), [40, 1000, 60_000]);
  });

  it("give the tightest of several of Zendesk's endpoint quotas", () => {
    const headers = {
      'zendesk-ratelimit-*': 'total=100; remaining=90; resets=9, total=30; remaining=2; resets=5',
    };
    assert.deepEqual(read('zendesk', 200, headers).rateLimit.requests, {
      limit: 30,
      remaining: 2,
      resetAt: NOW + 5000,
    });
  });

  it("come in Cerebras's, Contentful's, Cloudinary's, LaunchDarkly's and QStash's own headers", () => {
    for (const [vendor, remaining, reset] of [
      ['cerebras', 'x-ratelimit-remaining-requests-day', 'x-ratelimit-reset-requests-day'],
      ['contentful', 'x-contentful-ratelimit-second-remaining', 'x-contentful-ratelimit-reset'],
      ['cloudinary', 'x-featureratelimit-remaining', 'x-featureratelimit-reset'],
      ['launchdarkly', 'x-ratelimit-route-remaining', 'x-ratelimit-reset'],
      ['upstash', 'burst-ratelimit-remaining', 'burst-ratelimit-reset'],
    ]) {
      const { requests } = read(vendor, 200, { [remaining]: '4', [reset]: '2' }).rateLimit;
      assert.deepEqual(requests, { remaining: 4, resetAt: NOW + 2000 }, vendor);
    }
  });

  it("skip Salesforce's per-app usage, and never go below zero", () => {
    const headers = { 'sforce-limit-info': 'per-app-api-usage=1/10(appName=a), api-usage=120/100' };
    assert.deepEqual(read('salesforce', 200, headers).rateLimit.requests, { limit: 100, remaining: 0 });
  });

  it('name at most 50 buckets, and none that is not a plain name', () => {
    const vendor = { name: 'a', expectedStatuses: [], dialect: { bucket: 'bucket' } };
    const bucketOf = (bucket) =>
      readReply(vendor, 200, (name) => ({ bucket, 'x-ratelimit-limit': '1' })[name], NOW).rateLimit!.bucket;
    assert.equal(bucketOf('zoe@example.com'), undefined);
    assert.equal(new Set(Array.from({ length: 500 }, (_, index) => bucketOf(`b${index}`))).size, 50);
    assert.deepEqual([bucketOf('b0'), bucketOf('b499')], ['b0', 'other']);
    const search = { 'x-ratelimit-limit': '30', 'x-ratelimit-resource': 'search' };
    assert.equal(read('github', 200, search).rateLimit.bucket, 'search');
  });
});

describe('other signals of a reply', () => {
  const cases: [string, number, Record<string, string>, string, unknown][] = [
    ['stripe', 429, {}, 'throttled', true],
    ['github', 403, { 'x-ratelimit-remaining': '0' }, 'throttled', true],
    ['github', 403, { 'x-ratelimit-remaining': '9', 'retry-after': '60' }, 'throttled', true],
    ['github', 403, { 'x-ratelimit-remaining': '9' }, 'throttled', false],
    ['github', 200, { 'x-ratelimit-remaining': '0' }, 'throttled', false],
    ['linear', 400, { 'x-ratelimit-complexity-remaining': '0' }, 'throttled', true],
    ['linear', 400, { 'x-ratelimit-requests-remaining': '9' }, 'throttled', false],
    ['shopify', 430, {}, 'throttled', true],
    ['cloudinary', 420, {}, 'throttled', true],
    ['groq', 498, {}, 'throttled', true],
    ['anthropic', 529, {}, 'throttled', true],
    ['notion', 529, {}, 'throttled', true],
    ['custom', 498, {}, 'throttled', false],
    ['openai', 200, { 'openai-processing-ms': '913' }, 'serverMs', 913],
    ['openai', 200, { 'openai-processing-ms': '-1' }, 'serverMs', undefined],
    ['anthropic', 200, { 'x-envoy-upstream-service-time': '14' }, 'serverMs', 14],
    ['mistral', 200, { 'x-kong-upstream-latency': '15' }, 'serverMs', 15],
    ['twilio', 200, { 'twilio-request-duration': '1.005' }, 'serverMs', 1005],
    ['gemini', 200, { 'server-timing': 'gfet4t7; dur=2716' }, 'serverMs', 2716],
    ['shopify', 200, { 'server-timing': 'db;dur=3, processing;dur=41.5;desc="gc"' }, 'serverMs', 41.5],
    ['paypal', 200, { 'server-timing': 'traceparent;desc="00-1-1-01"' }, 'serverMs', undefined],
    ['custom', 200, { 'server-timing': 'db;dur=3', 'x-runtime': '0.02' }, 'serverMs', 20],
    ['custom', 200, { 'x-response-time': '12.5ms' }, 'serverMs', 12.5],
    ['custom', 200, { 'x-response-time': '0.4' }, 'serverMs', undefined],
    ['cohere', 200, { 'x-api-warning': 'a field is ignored' }, 'deprecated', undefined],
    ['custom', 200, { deprecation: '@1688169599' }, 'deprecated', true],
    ['custom', 200, { deprecation: 'true' }, 'deprecated', true],
    ['custom', 200, { deprecation: 'false' }, 'deprecated', undefined],
    ['github', 200, { deprecation: 'Tue, 06 May 2031 08:49:37 GMT' }, 'deprecated', true],
    ['shopify', 200, { 'x-shopify-api-deprecated-reason': 'see the changelog' }, 'deprecated', true],
    ['salesforce', 200, { warning: '299 - "retired"' }, 'deprecated', true],
    ['stripe', 200, { 'stripe-notice': 'Try a new product' }, 'deprecated', undefined],
    ['custom', 200, { sunset: 'Tue, 06 May 2031 08:49:37 GMT' }, 'sunsetAt', MAY_6],
    ['custom', 200, { sunset: '7' }, 'sunsetAt', undefined],
  ];
  for (const [vendor, status, headers, field, expected] of cases) {
    it(`${vendor} ${status} ${JSON.stringify(headers)}: ${field} is ${JSON.stringify(expected)}`, () => {
      assert.equal(read(vendor, status, headers)[field], expected);
    });
  }
});

describe('the resend count', () => {
  it("comes from the SDK's counter", () => {
    assert.equal(resends('openai', { 'x-stainless-retry-count': '0' }), undefined);
    assert.equal(resends('openai', { 'x-stainless-retry-count': '2' }), 2);
    assert.equal(resends('stripe', { 'x-stainless-retry-count': '2' }), 2);
    assert.equal(resends('svix', { 'svix-retry-count': '2' }), 2);
    assert.equal(resends('okta', { 'x-okta-retry-count': '1' }), 1);
    assert.equal(resends('custom', { 'amz-sdk-request': 'attempt=1; max=3' }), undefined);
    assert.equal(resends('custom', { 'amz-sdk-request': 'ttl=1; attempt=3; max=3' }), 2);
    assert.equal(resends('custom', { 'x-goog-api-client': 'gl-node/20 gccl-attempt-count/2' }), 1);
  });

  it("comes from Stripe's repeated key, which is forgotten after 5,000 others", () => {
    const attempt = (key: string) => resends('stripe', { 'idempotency-key': key });
    assert.deepEqual(['a', 'b', 'a', 'a'].map(attempt), [undefined, undefined, 1, 2]);
    const others = Array.from({ length: 5001 }, (_, index) => attempt(`order-${index}`));
    assert.deepEqual(new Set(others), new Set([undefined]));
    assert.deepEqual([attempt('order-3000'), attempt('a')], [1, undefined]);
  });
});

describe('fuzzing the header readers', () => {
  it('any value of any header gives whole, bounded numbers or nothing', () => {
    const pieces =
      '0 1 99999 . - , ; = " \\ / : m s ms T Z r= t= q= limit= reset= dur= total api-usage= 2031-05-06';
    const soup = fc.string({ unit: fc.constantFrom(' ', ...pieces.split(' ')) });
    const long = fc
      .tuple(soup, fc.nat(4000), soup)
      .map(([piece, times, end]) => piece.slice(0, 3).repeat(times) + end);
    const value = fc.oneof(fc.constant(undefined), soup, soup, fc.string({ unit: 'binary' }), long);
    const names = ['custom', ...catalogVendors().map(({ name }) => name)];
    const statuses = fc.constantFrom(200, 400, 403, 429);
    fc.assert(
      fc.property(fc.constantFrom(...names), statuses, fc.infiniteStream(value), (name, status, values) => {
        // A copy, so that the buckets made up here do not fill those of the real dialect.
        const { dialect, ...rest } = vendorNamed(name);
        const vendor = { ...rest, dialect: dialect && { ...dialect } };
        const header = () => values.next().value;
        const { rateLimit, sunsetAt, serverMs = 0 } = readReply(vendor, status, header, NOW + 0.5);
        const quotas = [rateLimit?.requests, rateLimit?.tokens].flatMap((quota) =>
          Object.values(quota ?? {}),
        );
        for (const number of [...quotas, sunsetAt, readResendCount(vendor, header)]) {
          assert.ok(number === undefined || (Number.isSafeInteger(number) && number >= 0), String(number));
        }
        assert.ok(serverMs >= 0 && serverMs <= 864e5);
      }),
      { seed: 3, numRuns: 3000 },
    );
  });
});

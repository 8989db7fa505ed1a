import assert from 'node:assert/strict';
import { routesOf } from '../../src/vendors/catalog-routes';
import { catalogApis } from '../../src/vendors/catalog-vendors';
import { PathTemplates } from '../../src/vendors/path-templates';
import { lookup } from './lookup';

const VALUES = {
  words: ['zebra', 'walrus', 'okapi'],
  ids: ['zq_3NxAbC1234567890', '987654321', '3f2b8c1e-9d4a-4f6b-8a7c-5e1d2c3b4a59'],
  'personal details': ['zoe.zed%40example.com', '+15005550006', 'zoe@example.com'],
};

describe('the routes of a catalog vendor', () => {
  for (const vendor of catalogApis()) {
    it(`${vendor.name} at ${vendor.hosts[0].slice(0, 40)}: each gives its own template, whatever fills it`, () => {
      const templates = new PathTemplates(vendor, []);
      // Links repeat the same routes under many starts, so a huge list is sampled.
      const routes = routesOf(vendor).filter((_, index) => index < 5000 || index % 10 === 0);
      assert.ok(routes.length > 0);
      for (const values of Object.values(VALUES)) {
        const wrong = routes.flatMap((route) => {
          let filled = 0;
          const next = () => values[filled++ % values.length];
          const path = route.replace(/\{\w*(\+?)\}/g, (_, spans) => (spans ? `${next()}/${next()}` : next()));
          const expected = route.replace(/\{(\w*)\+?\}/g, (_, name) => `:${name || 'id'}`);
          const actual = templates.template(`${path}?q=${values[0]}`);
          return actual === expected ? [] : `${path} gave ${actual}`;
        });
        assert.deepEqual(wrong, []);
      }
    });
  }
});

function itGives(cases: Record<string, string>) {
  for (const [url, expected] of Object.entries(cases)) {
    it(`${url} is ${expected}`, () => assert.equal(lookup().template(url), expected));
  }
}

describe('a known route', () => {
  itGives({
    'api.stripe.com/v1/charges/search': '/v1/charges/search',
    'api.stripe.com/v1/charges/search/capture': '/v1/charges/:id/capture',
    'api.stripe.com//v1//payment_intents/pi_1/confirm/': '/v1/payment_intents/:id/confirm',
    'api.stripe.com/v1/charges/a b%zz#part': '/v1/charges/:id',
    'api.stripe.com/v1/charges?next=/v1/a/b': '/v1/charges',
    'api.github.com/': '/',
    'api.github.com/users/octocat': '/users/:username',
    'api.github.com/repos/issues/pulls/pulls/7': '/repos/:owner/:repo/pulls/:number',
    'api.github.com/repos/a/b/contents/src/deep/file.ts': '/repos/:owner/:repo/contents/:id',
    'api.github.com/repos/a/b/branches/fix/login/protection': '/repos/:owner/:repo/branches/:id/protection',
    'api.github.com/repos/a/b/compare/main...fix/login': '/repos/:owner/:repo/compare/:id',
    'api.twilio.com/2010-04-01/Accounts/AC1/Messages/SM1.json': '/2010-04-01/Accounts/:id/Messages/:id.json',
    'lookups.twilio.com/v2/PhoneNumbers/%2B15005550006': '/v2/PhoneNumbers/:id',
    'generativelanguage.googleapis.com/v1beta/models/gemini-2.5-pro:generateContent?key=k':
      '/v1beta/models/:id:generateContent',
    'acme.openai.azure.com/openai/deployments/prod/chat/completions':
      '/openai/deployments/:id/chat/completions',
    'acme.openai.azure.com/openai/v1/responses/resp_1': '/openai/v1/responses/:id',
    'api.telegram.org/bot123:AAsecret/sendMessage': '/bot:token/sendMessage',
    'api.telegram.org/file/bot123%3AAAsecret/photos/file_1.jpg': '/file/bot:token/:id',
    'hooks.slack.com/services/T01/B01/secret': '/services/:id',
    'slack.com/api/chat.postMessage': '/api/chat.postMessage',
    'discord.com/api/v10/webhooks/123/secret': '/api/v10/webhooks/:id/:id',
    'discord.com/api/interactions/123/secret/callback': '/api/interactions/:id/:id/callback',
    'api.hubapi.com/oauth/v1/refresh-tokens/secret': '/oauth/v1/refresh-tokens/:id',
    'acme.myshopify.com/admin/api/2026-01/orders/45.json': '/admin/api/2026-01/orders/:id.json',
    'acme.my.salesforce.com/services/data/v60.0/sobjects/Lead/00Q1': '/services/data/v60.0/sobjects/:id/:id',
    'acme.atlassian.net/rest/api/2/issue/ACME-1': '/rest/api/2/issue/:id',
    'api.atlassian.com/ex/jira/cloud-id/rest/api/3/issue/ACME-1': '/rest/api/3/issue/:id',
    'registry-1.docker.io/v2/acme/app/manifests/latest': '/v2/:id/manifests/:id',
  });
});

describe('an unknown route of a catalog vendor', () => {
  itGives({
    'api.stripe.com/v1/widgets/alice/refunds': '/v1/:id/:id/refunds',
    'api.stripe.com/v7beta/customers/alice': '/v7beta/customers/:id',
    'api.stripe.com/v1/constructor/__proto__': '/v1/:id/:id',
    'api.github.com/repos/issues/pulls/novelty/labels': '/repos/:owner/:repo/:id/labels',
    'api.twilio.com/2010-04-01/Accounts/AC1/Novelty/alice.json': '/2010-04-01/Accounts/:id/:id/:id.json',
    'api.telegram.org/bot123:AAsecret/novelty': '/bot:token/:id',
    'discord.com/api/v10/novelty/secret': '/api/v10/:id/:id',
    'registry-1.docker.io/v2/acme/tags/novelty': '/v2/:id/:id/:id',
  });

  it('has at most 1,000 templates, and known routes still match after that', () => {
    const { template } = lookup();
    const paths = Array.from({ length: 3000 }, (_, index) => `/v${index % 500}/${'x/'.repeat(index / 500)}`);
    const templates = new Set(paths.map((path) => template(`api.stripe.com/x${path}`)));
    assert.equal(templates.size, 1000);
    assert.ok(templates.has('/*'));
    assert.equal(template('api.stripe.com/v1/refunds/re_1'), '/v1/refunds/:id');
  });
});

describe('a path past the limits', () => {
  const { template } = lookup();

  it('is /* above 8,192 characters, not counting the query', () => {
    assert.equal(template(`api.stripe.com/v1/charges/${'a'.repeat(8180)}`), '/v1/charges/:id');
    assert.equal(template(`api.stripe.com/v1/charges/${'a'.repeat(8181)}`), '/*');
    assert.equal(template(`api.stripe.com/v1/charges?${'a/'.repeat(9000)}`), '/v1/charges');
  });

  it('is /* above 64 segments', () => {
    const contents = 'api.github.com/repos/a/b/contents';
    assert.equal(template(contents + '/a'.repeat(60)), '/repos/:owner/:repo/contents/:id');
    assert.equal(template(contents + '/a'.repeat(61)), '/*');
  });
});

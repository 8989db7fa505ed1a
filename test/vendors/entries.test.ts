import assert from 'node:assert/strict';
import { catalogVendors } from '../../src/vendors/catalog-vendors';
import { lookup } from './lookup';

describe("a name of the user's that is also a word of the vendor's", () => {
  for (const [url, expected] of Object.entries({
    'acme.supabase.co/rest/v1/users': '/rest/v1/:table',
    'acme.supabase.co/functions/v1/admin/users/invite': '/functions/v1/:function/:path',
    'acme.supabase.co/storage/v1/object/users/admin/bucket': '/storage/v1/object/:bucket/:path',
    'acme.supabase.co/storage/v1/novelty/users/admin': '/storage/v1/:id/:id/:id',
    'acme.functions.supabase.co/auth/v1/user': '/:function/:path',
    'raw.githubusercontent.com/repos/issues/main/pulls': '/:owner/:repo/:path',
    'acme.public.blob.vercel-storage.com/api/blob/delete': '/:path',
    'acme-1.upstash.io/SET/get/pipeline/EX/60': '/set/:id',
    'acme-1.upstash.io/novelty/get': '/:id/:id',
    'qstash.upstash.io/v2/enqueue/queues/https://example.com/v2/messages': '/v2/enqueue/:id/:id',
    'qstash.upstash.io/v2/schedules/https://example.com/pause': '/v2/schedules/:id',
    'api.cloudinary.com/v1_1/usage/resources/image/upload/folders/tags':
      '/v1_1/:cloud/resources/image/upload/:id',
    'api.airtable.com/v0/app1/users/routes-file': '/v0/:base/:table/:record',
    'cloud.langfuse.com/api/public/v2/prompts/traces/scores': '/api/public/v2/prompts/:id',
    'router.huggingface.co/hf-inference/models/users/datasets': '/hf-inference/models/:id',
    'api.hubapi.com/crm/objects/2026-03/contacts/2026-09': '/crm/objects/2026-03/contacts/:id',
    'api.hubapi.com/crm/v3/objects/p_cars/2026-09': '/crm/v3/objects/:id/:id',
  })) {
    it(`${url} is ${expected}`, () => assert.equal(lookup().template(url), expected));
  }
});

describe('a host that a vendor shares with a web site', () => {
  it('is recorded under the path of its API only', () => {
    const { vendor } = lookup();
    const pages = [
      'github.com/acme/shop',
      'vercel.com/acme',
      'huggingface.co/acme/model',
      'mixpanel.com/project/1',
    ];
    assert.deepEqual(pages.filter(vendor), []);
    assert.deepEqual(['github.com/login/device/code', 'vercel.com/api/blob/mpu'].map(vendor), [
      'github',
      'vercel-blob',
    ]);
  });
});

describe("the headers that mark a vendor's webhook", () => {
  const marks = catalogVendors().flatMap(({ webhook }) => webhook?.signature ?? []);

  it('are lower-case, and each belongs to one vendor', () => {
    assert.deepEqual([...new Set(marks.map((name) => name.toLowerCase()))], marks);
  });

  it('include none that several senders use', () => {
    assert.deepEqual(
      marks.filter((name) => /^(?:x-hub-signature|(?:x-)?webhook-signature|x-signature$)/.test(name)),
      [],
    );
  });
});

describe("a host that a vendor's SDK calls", () => {
  for (const [url, expected] of Object.entries({
    'docs-a1b2.svc.private.aped-4627-b74a.pinecone.io/query': 'pinecone *.svc.private.*.pinecone.io /query',
    'docs-a1b2.svc.us-east-1.byoc.pinecone.io/query': 'pinecone *.svc.*.byoc.pinecone.io /query',
    'docs-a1b2.svc.private.acme.byoc.pinecone.io/query': 'pinecone *.svc.private.*.byoc.pinecone.io /query',
    'login.pinecone.io/oauth/token': 'pinecone login.pinecone.io /oauth/token',
    'api.eu.mistral.ai/v1/chat/completions': 'mistral api.eu.mistral.ai /v1/chat/completions',
    'us.openrouter.ai/api/v1/chat/completions': 'openrouter us.openrouter.ai /api/v1/chat/completions',
    'cohort-v2.lab.eu.amplitude.com/sdk/v1/cohort/vip':
      'amplitude cohort-v2.lab.eu.amplitude.com /sdk/v1/cohort/:id',
    'stream.lab.amplitude.com/sdk/stream/v1/flags': 'amplitude stream.lab.amplitude.com /sdk/stream/v1/flags',
    'oauth2.segment.io/token': 'segment oauth2.segment.io /token',
    'stream.replicate.com/v1/files/abc': 'replicate stream.replicate.com /v1/files/:id',
    'abc.us-east-1.aws.endpoints.huggingface.cloud/v1/chat/completions':
      'huggingface *.us-east-1.aws.endpoints.huggingface.cloud /v1/chat/completions',
    'acme.supabase.in/rest/v1/posts': 'supabase *.supabase.in /rest/v1/:table',
  })) {
    it(`${url} is ${expected}`, () => {
      const { vendor, address, template } = lookup().endpoint(url)!;
      assert.equal(`${vendor.name} ${address} ${template}`, expected);
    });
  }
});

describe("an entry's traits", () => {
  it('pass to its other APIs and to the vendor, and its routes do not', () => {
    const { vendor, template } = lookup().endpoint('raw.githubusercontent.com/api/v3/main/a.md')!;
    assert.deepEqual(vendor.requestIdHeaders, ['x-github-request-id']);
    assert.equal(template, '/:owner/:repo/:path');
    assert.ok(!('hosts' in vendor));
  });

  it('name request id headers in lower case', () => {
    const names = catalogVendors().flatMap(({ requestIdHeaders = [] }) => requestIdHeaders);
    assert.deepEqual(
      names.filter((name) => !/^[a-z\d-]+$/.test(name)),
      [],
    );
  });
});

describe('the kind of thing that a URL names', () => {
  const { endpoint } = lookup({ extraVendors: { supabase: 'gateway.test/db' } });
  for (const [url, expected] of Object.entries({
    'acme.supabase.co/rest/v1/posts?id=eq.1': 'posts',
    'acme.supabase.co/rest/v1/rpc/top_posts': 'rpc/top_posts',
    'acme.supabase.co/functions/v1/resize/7': 'resize',
    'acme.functions.supabase.co/resize/7': 'resize',
    'acme.supabase.co/storage/v1/object/public/avatars/7.png': 'avatars',
    'acme.supabase.co/auth/v1/admin/users/7': undefined,
    'gateway.test/db/rest/v1/posts': 'posts',
    'api.airtable.com/v0/app1/Orders/rec1': 'Orders',
    'api.airtable.com/v0/meta/bases/app1/tables': undefined,
    'content.airtable.com/v0/app1/recAAAAAAAAAAAAAA/Photo/uploadAttachment': undefined,
    'acme.my.salesforce.com/services/data/v60.0/sobjects/Account/001': 'Account',
    'acme-dsn.algolia.net/1/indexes/products/query': 'products',
    'acme-dsn.algolia.net/1/indexes/*/queries': undefined,
    'docs-a1b2.svc.private.aped-4627-b74a.pinecone.io/query': 'docs-a1b2',
    'acme.documents.azure.com/dbs/shop/colls/orders/docs/7': 'orders',
    'api.cloudflare.com/client/v4/accounts/1/ai/run/@cf/meta/llama': 'run/@cf/meta/llama',
    'api.cloudflare.com/client/v4/accounts/1/storage/kv/namespaces/a1/values/7': 'a1',
    'cdn.contentful.com/spaces/1/entries?limit=1&content_type=post': 'post',
    'api.hubapi.com/crm/v3/objects/p_cars/7': 'p_cars',
    'api.hubapi.com/crm/objects/2026-03/p_cars/7': 'p_cars',
    'firestore.googleapis.com/v1/projects/p/databases/(default)/documents/users/7': 'users',
    'acme.firebaseio.com/users/7.json': 'users',
    'lambda.us-east-1.amazonaws.com/2015-03-31/functions/resize/invocations': 'resize',
    's3.us-east-1.amazonaws.com/photos/7.png': 'photos',
    'photos.s3.amazonaws.com/2031/7.png': 'photos.s3.amazonaws.com',
    'api.stripe.com/v1/customers/cus_1': undefined,
  })) {
    it(`is ${expected} in ${url}`, () => assert.equal(endpoint(url)!.kind, expected));
  }
});

describe("a vendor's MCP server", () => {
  const { endpoint } = lookup({
    extraVendors: {
      stripe: { hosts: 'tools.test', kind: 'mcp' },
      supabase: { hosts: 'acme.supabase.co/functions/v1/tools', kind: 'mcp' },
    },
  });
  const isMcp = (url: string) => endpoint(url)?.vendor.bodies?.includes('mcp');

  for (const [url, expected] of Object.entries({
    'api.githubcopilot.com/mcp/x/issues/readonly': 'github api.githubcopilot.com /mcp/x/:toolset/readonly',
    'copilot-api.acme.ghe.com/mcp/': 'github copilot-api.*.ghe.com /mcp',
    'mcp.stripe.com': 'stripe mcp.stripe.com /',
    'mcp.sentry.dev/mcp/acme/shop': 'sentry mcp.sentry.dev /mcp/:organization/:project',
    'mcp.firecrawl.dev/fc-secret/v2/mcp': 'firecrawl mcp.firecrawl.dev /:key/v2/mcp',
    'mcp.linear.app/sse/message?sessionId=secret': 'linear mcp.linear.app /sse/message',
    'mcp.linear.app/messages/secret': 'linear mcp.linear.app /messages/:id',
    'docs.mcp.cloudflare.com/mcp': 'cloudflare docs.mcp.cloudflare.com /mcp',
    'acme.myshopify.com/api/mcp': 'shopify *.myshopify.com /api/mcp',
    'gitlab.com/api/v4/mcp': 'gitlab gitlab.com /api/v4/mcp',
    'europe-west4-aiplatform.googleapis.com/mcp/generate':
      'gemini europe-west4-aiplatform.googleapis.com /mcp/:toolset',
    'tools.test/mcp': 'stripe tools.test /mcp',
    'acme.supabase.co/functions/v1/tools': 'supabase *.supabase.co /functions/v1/:function',
  })) {
    it(`${url} is ${expected}`, () => {
      const { vendor, address, template } = endpoint(url)!;
      assert.deepEqual([`${vendor.name} ${address} ${template}`, isMcp(url)], [expected, true]);
    });
  }

  it("leaves the vendor's API as it is", () => {
    const apis = ['api.stripe.com/v1/charges', 'gitlab.com/api/v4/user', 'acme.supabase.co/rest/v1/posts'];
    assert.deepEqual(apis.map(isMcp), [false, false, false]);
    assert.equal(endpoint('api.githubcopilot.com/chat/completions'), undefined);
  });
});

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

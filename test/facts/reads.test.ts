import assert from 'node:assert/strict';
import { onlyReads } from '../../src/facts/reads';
import { lookup } from '../vendors/lookup';

const DYNAMODB = 'POST dynamodb.us-east-1.amazonaws.com/';

describe('a call', () => {
  const { endpoint } = lookup({ extraVendors: { acme: 'api.acme.test' } });
  const reads = (call: string) => {
    const [method, url, operation] = call.split(' ');
    const { vendor, template } = endpoint(url)!;
    return onlyReads(vendor, method, template, operation);
  };

  for (const call of [
    'GET api.acme.test/orders',
    'HEAD acme.supabase.co/rest/v1/posts',
    'POST slack.com/api/users.info',
    'POST slack.com/api/conversations.history',
    'GET slack.com/api/search.messages',
    'POST api.telegram.org/bot1:a/getChatMember',
    'POST sandbox.plaid.com/accounts/balance/get',
    'POST api.notion.com/v1/databases/1/query',
    'POST acme-dsn.algolia.net/1/indexes/*/objects',
    'POST api.hubapi.com/crm/v3/objects/contacts/batch/read',
    'POST firestore.googleapis.com/google.firestore.v1.Firestore/BatchGetDocuments',
    'GET acme.upstash.io/get/key',
    'GET qstash.upstash.io/v2/schedules',
    `${DYNAMODB} GetItem`,
    `${DYNAMODB} BatchGetItem`,
    `${DYNAMODB} Query`,
  ]) {
    it(`${call} only reads`, () => assert.equal(reads(call), true));
  }

  for (const call of [
    'POST api.acme.test/search',
    'POST slack.com/api/chat.postMessage',
    'GET slack.com/api/chat.postMessage',
    'POST slack.com/api/files.getUploadURLExternal',
    'GET api.telegram.org/bot1:a/sendMessage',
    'POST api.telegram.org/bot1:a/getUpdates',
    'POST sandbox.plaid.com/link/token/create',
    'POST acme.supabase.co/rest/v1/rpc/search',
    'POST acme.supabase.co/rest/v1/list',
    'DELETE api.notion.com/v1/search',
    'GET acme.upstash.io/set/key/1',
    'POST acme.upstash.io/pipeline',
    DYNAMODB,
    `${DYNAMODB} PutItem`,
    `${DYNAMODB} TransactWriteItems`,
    'POST sts.amazonaws.com/ GetSessionToken',
    'POST states.us-east-1.amazonaws.com/ GetActivityTask',
  ]) {
    it(`${call} may write`, () => assert.equal(reads(call), false));
  }
});

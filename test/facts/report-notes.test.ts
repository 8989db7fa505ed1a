import assert from 'node:assert/strict';
import { describeCall } from '../../src/facts/describe-call';
import { readReportNotes } from '../../src/facts/report-notes';
import { lookup } from '../vendors/lookup';

const { endpoint } = lookup({ extraVendors: { acme: 'api.acme.test' } });

/** Without `replied`, the process ended before a reply came. */
function read(line: string, sent: Record<string, string> = {}, replied?: Record<string, string>) {
  const [method, url] = line.split(' ');
  const [, host, path] = /^([^/]+)(.*)/.exec(url)!;
  const destination = { scheme: 'https', host, port: 443, path };
  const request = { transport: 'http' as const, method, destination, header: (name) => sent[name] };
  const start = { request, endpoint: endpoint(url)!, startTime: 0, resendCount: undefined };
  const reply = replied && { status: 200, at: 1, header: (name) => replied[name] };
  const record = { startedAt: 0, endedAt: 1, unread: false, unfinished: !reply, reply };
  const call = describeCall(start, record);
  return { call, notes: readReportNotes(start, record, call) };
}

describe("a call's kind", () => {
  it('tells tables apart by a number, and is in none of its facts', () => {
    const [first, second, other] = ['posts?id=eq.1', 'posts?id=eq.2', 'likes?id=eq.1'].map((rest) =>
      read(`GET acme.supabase.co/rest/v1/${rest}`),
    );
    assert.equal(typeof first.notes.kind, 'number');
    assert.equal(first.notes.kind, second.notes.kind);
    assert.notEqual(first.notes.kind, other.notes.kind);
    assert.deepEqual(first.call, other.call);
  });
});

describe('a long poll that is still open', () => {
  const SQS = 'POST sqs.us-east-1.amazonaws.com/';
  const target = (name: string) => ({ 'x-amz-target': `Service.${name}` });
  for (const [line, expected, sent] of [
    [SQS, true, target('ReceiveMessage')],
    [SQS, undefined, target('SendMessage')],
    [`${SQS}?Action=ReceiveMessage`, true],
    ['POST states.us-east-1.amazonaws.com/', true, target('GetActivityTask')],
    ['POST logs.us-east-1.amazonaws.com/', true, target('StartLiveTail')],
    ['POST api.telegram.org/bot1:a/getUpdates', true],
    ['POST api.telegram.org/bot1:a/getMe', undefined],
    ['POST pubsub.googleapis.com/v1/projects/p/subscriptions/s:pull', true],
    ['POST pubsub.googleapis.com/google.pubsub.v1.Subscriber/StreamingPull', true],
    ['POST firestore.googleapis.com/google.firestore.v1.Firestore/Listen', true],
    ['GET stream.launchdarkly.com/all', true],
    ['GET sdk.launchdarkly.com/sdk/latest-all', undefined],
    ['GET acme.api.sanity.io/v2025-02-19/data/listen/production', true],
    ['POST acme.my.salesforce.com/cometd/60.0/connect', true],
    ['GET api.x.com/2/tweets/search/stream', true],
    ['GET api.x.com/2/tweets/search/stream/rules', undefined],
    ['GET acme.firebaseio.com/rooms.json', true, { accept: 'text/event-stream' }],
    ['GET acme.firebaseio.com/rooms.json', undefined],
    ['POST api.openai.com/v1/responses', undefined, { accept: 'text/event-stream' }],
  ] as [string, true | undefined, Record<string, string>?][]) {
    it(`is ${expected ? '' : 'not '}${line} ${Object.values(sent ?? {}).join()}`, () => {
      assert.equal(read(line, sent).notes.longPoll, expected);
    });
  }
});

describe('the request id', () => {
  const idOf = (host: string, headers) => read(`GET ${host}/`, {}, headers).notes.requestId;

  for (const [host, header, id] of [
    ['api.stripe.com', 'request-id', 'req_Ab12Cd34'],
    ['api.github.com', 'x-github-request-id', 'C0DE:1A2B:3C4D5E:6F7A8B:65F00000'],
    ['slack.com', 'x-slack-req-id', '0b1c2d3e4f'],
    ['s3.amazonaws.com', 'x-amz-request-id', '4442587FB7D0A2F9'],
    ['logs.us-east-1.amazonaws.com', 'x-amzn-requestid', '7f1c2d3e-0000-4000-8000-0123456789ab'],
    ['ai-gateway.vercel.sh', 'x-vercel-id', 'fra1::iad1::abcde-1700000000000-0123456789ab'],
  ]) {
    it(`of ${host} is in ${header}, before a proxy's`, () => {
      assert.equal(idOf(host, { [header]: id, 'x-request-id': 'of-a-proxy' }), id);
    });
  }

  it('falls back to the common headers', () => {
    for (const host of ['api.openai.com', 'api.github.com', 'api.acme.test'])
      for (const header of ['x-request-id', 'request-id'])
        assert.equal(idOf(host, { [header]: 'req_1' }), 'req_1');
  });

  it("is never Cloud Storage's upload id, which is a credential", () => {
    assert.equal(idOf('storage.googleapis.com', { 'x-guploader-uploadid': 'ADPycduC1G1X' }), undefined);
  });

  it('is the first of a repeated header', () => {
    assert.equal(idOf('api.acme.test', { 'x-request-id': 'req_1, req_2' }), 'req_1');
  });

  it('is left out unless it looks like one', () => {
    const values = [
      '',
      '-',
      'a'.repeat(129),
      'zoe@example.com',
      'Bearer abcd',
      '<b>abcd</b>',
      'https://a.test/b',
      'abcd\u001b[0m',
    ];
    for (const value of values)
      assert.equal(idOf('api.acme.test', { 'x-request-id': value }), undefined, value);
  });
});

import assert from 'node:assert/strict';
import { useTelemetry } from '../../support/telemetry';
import { json, post, useReplyingVendor } from './replying-vendor';

const named = (operation?: string, type?: string, name?: string) => ({
  'apidepth.operation': operation,
  'graphql.operation.type': type,
  'graphql.operation.name': name,
});

describe('a GraphQL operation', () => {
  const telemetry = useTelemetry('both', {
    options: { extraVendors: { hasura: { hosts: 'db.example', kind: 'graphql' } } },
  });
  const vendor = useReplyingVendor();
  const url = (target = 'api.linear.app/graphql') => vendor.next(target, json({ data: {} }));

  const documents: [string, ReturnType<typeof named>][] = [
    ['query Issues($first: Int = 5) { issues { id } }', named('Issues', 'query', 'Issues')],
    ['mutation\n\tCreate{ issueCreate { id } }', named('Create', 'mutation', 'Create')],
    ['{viewer{id}}', named('viewer', 'query')],
    ['{ viewer }', named('viewer', 'query')],
    ['{ first, second }', named('first', 'query')],
    ['query ($id: ID = "a) {x") { zoe : user(id: $id) { id } }', named('user', 'query')],
    ['query($a: In = {b: {c: 1}}) @cached(ttl: 5) { node @skip(if: $a) }', named('node', 'query')],
    ['query @live { ...Parts @defer ... on Query { inner } outer }', named('outer', 'query')],
    ['{ ...Parts } fragment Parts on Query { viewer }', named(undefined, 'query')],
    ['# query Decoy {\r\nsubscription { alias # c\n: events }', named('events', 'subscription')],
    ['""" query Decoy \\""" { "" """ query Real { a }', named('Real', 'query', 'Real')],
    [
      `fragment query on T { a(b: "}\\"", c: "") ${'field '.repeat(50_000)}} query Late { a }`,
      named('Late', 'query', 'Late'),
    ],
    [`query ${'N'.repeat(200)} { viewer }`, named('viewer', 'query')],
    ['find zoe smith', named()],
  ];
  for (const [query, expected] of documents) {
    it(`is read from ${JSON.stringify(query.slice(0, 70))}`, async () => {
      await post(
        url(),
        JSON.stringify({ variables: { query: 'query Decoy', operationName: 'Decoy' }, query }),
      );
      assert.equal((await telemetry.expectCall(expected)).name, 'POST /graphql');
    });
  }

  const bodies: [string, string, ReturnType<typeof named>, Record<string, string>?][] = [
    [
      'operationName',
      '{"query":"query A {a} mutation B {b}","operationName":"B"}',
      named('B', 'mutation', 'B'),
    ],
    ['a persisted query', '{"operationName":"Cart"}', named('Cart', undefined, 'Cart')],
    [
      'a null operationName',
      '{"operationName":null,"query":"query\\u0020A \\u007ba}"}',
      named('A', 'query', 'A'),
    ],
    ['the first of a batch', '[{"query":"query A {a}"},{"query":"query B {b}"}]', named('A', 'query', 'A')],
    [
      'a bare document',
      '{ shop { name } }',
      named('shop', 'query'),
      { 'content-type': 'application/graphql' },
    ],
    ['no name that is none', '{"operationName":"zoe@example.com"}', named()],
  ];
  for (const [name, body, expected, headers] of bodies) {
    it(`is taken from ${name}`, async () => {
      await post(url(), body, headers);
      await telemetry.expectCall(expected);
    });
  }

  it('is read from a GET', async () => {
    await (await fetch(`${url()}?query=${encodeURIComponent('query Mine { a }')}`)).text();
    await telemetry.expectCall(named('Mine', 'query', 'Mine'));
  });

  it("is read at any path of a user's vendor of that kind, and labels the metric", async () => {
    await post(url('db.example/v1/query'), '{"query":"{ users }"}');
    await telemetry.expectCall(named('users', 'query'));
    const [{ attributes }] = await telemetry.points('apidepth.call.duration');
    assert.equal(attributes['apidepth.operation'], 'users');
  });
});

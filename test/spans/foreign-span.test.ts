import assert from 'node:assert/strict';
import { SpanStatusCode } from '@opentelemetry/api';
import {
  foreignDestination,
  foreignRecord,
  foreignRequest,
  foreignResendCount,
} from '../../src/spans/foreign-span';

const spanOf = (attributes: object, fields = {}): any => ({
  attributes,
  events: [],
  status: { code: SpanStatusCode.UNSET },
  duration: [1, 5e8],
  ...fields,
});
const FAILED = { status: { code: SpanStatusCode.ERROR } };
const thrown = (type: string, message = '') => ({
  ...FAILED,
  events: [
    { name: 'other' },
    { name: 'exception', attributes: { 'exception.type': type, 'exception.message': message } },
  ],
});

describe('a foreign span', () => {
  const DESTINATIONS: [string, object, string | undefined][] = [
    ['a full URL', { 'url.full': 'https://a.test/x?y' }, 'https a.test 443 /x?y'],
    ['a bare `url`', { url: 'http://a.test/x' }, 'http a.test 80 /x'],
    [
      'an empty name before a full one',
      { 'url.full': '', 'http.url': 'http://a.test/x' },
      'http a.test 80 /x',
    ],
    ['a URL behind a proxy', { 'http.url': 'http://proxy:3128/https://a.test/x' }, 'https a.test 443 /x'],
    [
      'an address and a Host header',
      { 'url.full': 'https://10.0.0.1/x', 'http.request.header.host': ['a.test'] },
      'https a.test 443 /x',
    ],
    [
      'an address and `http.host`',
      { 'url.full': 'https://10.0.0.1/x', 'http.host': 'a.test' },
      'https a.test 443 /x',
    ],
    [
      'parts',
      { 'server.address': 'a.test', 'server.port': 8080, 'url.scheme': 'http', 'url.path': '/x' },
      'http a.test 8080 /x',
    ],
    [
      'old parts',
      { 'net.peer.name': 'a.test', 'net.peer.port': 81, 'http.scheme': 'http', 'http.target': '/x' },
      'http a.test 81 /x',
    ],
    ['a host and a relative URL', { 'peer.hostname': 'a.test', 'http.url': '/x' }, 'https a.test 443 /x'],
    ['an IPv6 address', { 'server.address': '2001:db8::1' }, 'https 2001:db8::1 443 /'],
    ['no host', { 'url.path': '/x' }, undefined],
  ];
  for (const [name, attributes, expected] of DESTINATIONS) {
    it(`gives its destination from ${name}`, () => {
      const found = foreignDestination(spanOf(attributes));
      assert.equal(found && `${found.scheme} ${found.host} ${found.port} ${found.path}`, expected);
    });
  }

  it('is no request without a method, or for a tunnel', () => {
    const destination = { scheme: 'https', host: 'a.test', port: 443, path: '/' };
    assert.equal(foreignRequest(spanOf({}), destination), undefined);
    assert.equal(foreignRequest(spanOf({ 'http.method': 'CONNECT' }), destination), undefined);
  });

  it('gives its count of resends under either name', () => {
    const counts = [
      { 'http.request.resend_count': 2 },
      { 'http.resend_count': 3 },
      { 'http.resend_count': 0 },
    ];
    assert.deepEqual(
      counts.map((attributes) => foreignResendCount(spanOf(attributes))),
      [2, 3, undefined],
    );
  });

  const ENDINGS: [string, any, string][] = [
    ['a reply', spanOf({ 'http.status_code': 200 }), 'reply'],
    ['an error status', spanOf({ 'http.status_code': 400, 'error.type': '400' }, FAILED), 'reply'],
    ['a body that broke off', spanOf({ 'http.status_code': 200 }, FAILED), 'network'],
    [
      'an error that only repeats the status',
      spanOf({ 'http.status_code': 200, 'error.type': '200' }, FAILED),
      'network',
    ],
    ['no reply and no error', spanOf({}), 'caller'],
    ['an abort, by its name', spanOf({ 'http.error_name': 'AbortError' }, FAILED), 'caller AbortError'],
    ['an abort, by its number', spanOf({}, thrown('20')), 'caller AbortError'],
    ["axios's abort", spanOf({}, thrown('ERR_CANCELED')), 'caller ERR_CANCELED'],
    ['a timeout, by its number', spanOf({}, thrown('23')), 'network TimeoutError'],
    ['a failed fetch', spanOf({}, thrown('TypeError', 'fetch failed')), 'network TypeError'],
    [
      'a failed fetch in its status',
      spanOf({ 'error.type': 'TypeError' }, { status: { code: 2, message: 'fetch failed' } }),
      'network TypeError',
    ],
    [
      'a TypeError during the body',
      spanOf({ 'http.status_code': 200 }, thrown('TypeError')),
      'network TypeError',
    ],
    ['a request that the client refused', spanOf({}, thrown('ERR_INVALID_CHAR')), 'no call'],
  ];
  for (const [name, span, expected] of ENDINGS) {
    it(`tells how the call ended from ${name}`, () => {
      const record = foreignRecord(span);
      const { endedBy = 'reply', error }: any = record?.failure ?? {};
      assert.equal(record ? `${endedBy} ${error?.name ?? ''}`.trim() : 'no call', expected);
      assert.equal(record?.endedAt ?? 1500, 1500);
    });
  }
});

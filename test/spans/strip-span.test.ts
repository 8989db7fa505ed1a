import assert from 'node:assert/strict';
import { stripSpan } from '../../src/spans/strip-span';

const CALL = {
  vendor: 'shopify',
  template: '/customers/:id',
  address: '*.myshopify.com',
  scheme: 'https',
  port: 443,
  method: 'GET',
};
const PATH = '/customers/zoe%40mail.example?token=t0ps3cret&page=1&pin=123456&q=%E0%A4%A';

function strip(fields: object, path = PATH) {
  const span: any = { name: 'request', attributes: {}, events: [], status: { code: 0 }, ...fields };
  stripSpan(span, { scheme: 'https', host: 'acme.myshopify.com', port: 443, path }, CALL);
  return span;
}
const keptOf = (attributes: object, path?: string) => strip({ attributes }, path).attributes;

describe('a stripped span', () => {
  const PIECES = ['zoe%40mail.example', 'zoe@mail.example', 't0ps3cret', '123456', 'acme.myshopify.com'];
  for (const piece of PIECES) {
    it(`has the URL's ${piece} in no name and no attribute, of its own or of an event`, () => {
      const attributes = () => ({
        note: `for ${piece}`,
        whole: piece,
        list: ['harmless', piece],
        team: 'billing',
      });
      const events = [
        { name: `retry of ${piece}`, attributes: attributes() },
        { name: piece },
        { name: 'first byte' },
      ];
      const span = strip({ name: `fetch ${piece}`, attributes: attributes(), events });
      assert.equal(span.name, 'GET /customers/:id');
      assert.deepEqual(span.attributes, { team: 'billing' });
      assert.deepEqual(span.events, [
        { name: 'event', attributes: { team: 'billing' } },
        { name: 'event' },
        { name: 'first byte' },
      ]);
    });
  }

  it('keeps what only looks like the URL: its template, its names and its short values', () => {
    const attributes = { list: 'all customers', auth: 'token=', page: 'page 1', count: 123456 };
    assert.deepEqual(keptOf(attributes), attributes);
    assert.deepEqual(keptOf({ route: 'GET /customers/:id' }, '/customers/:id'), {
      route: 'GET /customers/:id',
    });
    assert.equal(strip({}).name, 'request');
  });

  it('loses a short id where it stands in the path', () => {
    assert.deepEqual(keptOf({ resource: 'GET /customers/7' }, '/customers/7?a=b'), {});
  });

  it('loses every known name for a header, a body, a message or a part of the URL', () => {
    const keys =
      `url url.query url.fragment url.original url.username url.password url.subdomain url.domain url.extension
      user_agent.original http.user_agent http.query http.fragment http.status_text http.error_message
      http.request.method_original http.request.header.cookie http.response.headers http.response.trailer.note
      http.request.body http.response.body.text error.message error.stack exception.message exception.stacktrace
      shopify.workspace.id`.split(/\s+/);
    assert.deepEqual(keptOf(Object.fromEntries(keys.map((key) => [key, 'private']))), {});
  });

  it("keeps sizes, the peer's address and ids that are not the vendor's", () => {
    const attributes = {
      'http.request.body.size': 12,
      'network.peer.address': '2001:db8::123456',
      'job.id': 'nightly',
      'shopify.plan': 'plus',
    };
    assert.deepEqual(keptOf(attributes), attributes);
  });

  it('has the harmless form of each name for the URL', () => {
    const expected = {
      'url.full': 'https://*.myshopify.com/customers/:id',
      'http.url': 'https://*.myshopify.com/customers/:id',
      'url.path': CALL.template,
      'url.template': CALL.template,
      'http.target': CALL.template,
      'http.route': CALL.template,
      'server.address': CALL.address,
      'net.peer.name': CALL.address,
      'http.host': CALL.address,
      'server.port': 443,
    };
    assert.deepEqual(keptOf(Object.fromEntries(Object.keys(expected).map((key) => [key, 'x']))), expected);
  });

  it("keeps an error's type only if it is one word, and a status without its message", () => {
    for (const key of ['error.type', 'exception.type', 'http.error_name']) {
      assert.deepEqual(keptOf({ [key]: 'ECONNRESET' }), { [key]: 'ECONNRESET' });
      for (const type of ['no such user', 'x'.repeat(65)])
        assert.deepEqual(keptOf({ [key]: type }), { [key]: '_OTHER' });
    }
    assert.deepEqual(strip({ status: { code: 2, message: 'private' } }).status, { code: 2 });
  });
});

// Sends every TLS connection to the test's server, so that a program can use the vendors' own addresses.
const dns = require('node:dns');
const tls = require('node:tls');

const port = Number(process.env.VENDORS_PORT);
const trust = { ca: JSON.parse(process.env.TEST_CERTIFICATE).cert, checkServerIdentity: () => undefined };
const { connect } = tls;

dns.lookup = (_host, options, callback = options) =>
  setImmediate(() => callback(null, options?.all ? [{ address: '127.0.0.1', family: 4 }] : '127.0.0.1', 4));

tls.connect = (...args) =>
  connect(
    ...args.map((arg, index) => (typeof arg === 'object' ? { ...arg, ...trust, port } : index ? arg : port)),
  );

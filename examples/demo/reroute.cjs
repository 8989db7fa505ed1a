// Sends the application's connections to the simulated vendors, so that its code can be ordinary.
const tls = require('node:tls');

const { hosts, port, certificate } = JSON.parse(process.env.SIMULATED_VENDORS);
const { connect } = tls;

function lookup(_host, { all }, callback) {
  setImmediate(() => callback(null, all ? [{ address: '127.0.0.1', family: 4 }] : '127.0.0.1', 4));
}

tls.connect = (options, ...rest) =>
  connect(hosts.includes(options.host) ? { ...options, port, lookup, ca: certificate } : options, ...rest);

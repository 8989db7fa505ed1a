// Importing this keeps a process on loopback: every host name resolves to 127.0.0.1, and the test certificate
// is trusted for any name. Mocha loads it for every test; a child process takes it by `--import`.
import dns from 'node:dns';
import { syncBuiltinESMExports } from 'node:module';
import tls from 'node:tls';
import { certificate } from './certificate';

Object.assign(dns, {
  lookup(hostname, options, callback = options) {
    setImmediate(() => {
      if (hostname.includes('unresolvable')) {
        const failure = { code: 'ENOTFOUND', syscall: 'getaddrinfo', hostname };
        callback(Object.assign(new Error(`getaddrinfo ENOTFOUND ${hostname}`), failure));
      } else if (options?.all) callback(null, [{ address: '127.0.0.1', family: 4 }]);
      else callback(null, '127.0.0.1', 4);
    });
  },
});

const connect = tls.connect;
Object.assign(tls, {
  connect(...args) {
    const trusting = (arg) =>
      typeof arg !== 'object' || (arg.servername ?? arg.host)?.includes('untrusted')
        ? arg
        : { ...arg, ca: certificate.cert, checkServerIdentity: () => undefined };
    return Reflect.apply(connect, tls, args.map(trusting));
  },
});

syncBuiltinESMExports();

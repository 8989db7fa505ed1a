const http = require('node:http');

/** One call to the test's vendor, on a connection that does not outlive it. */
module.exports = () =>
  new Promise((resolve, reject) => {
    http
      .get(process.env.VENDOR_URL, { agent: false }, (reply) => reply.resume().on('end', resolve))
      .on('error', reject);
  });

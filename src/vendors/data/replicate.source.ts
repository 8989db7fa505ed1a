export default {
  packages: {
    'replicate@1.4.0': { files: /^lib\/.*\.js$/, call: /this\.request\(/g, base: '/v1' },
  },
  written: `/v1/search /v1/models/{}/{}/(predictions|examples|readme) /v1/files/{}/download`,
};

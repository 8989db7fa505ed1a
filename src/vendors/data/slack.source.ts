export default {
  packages: {
    '@slack/web-api@8.8.0': {
      files: /^dist\/methods\.js$/,
      call: /bindApiCall\w*\(this,/g,
      base: '/api',
    },
  },
};

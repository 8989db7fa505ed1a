export default {
  packages: {
    '@vercel/blob@2.9.0': {
      files: /^dist\/(?:index|chunk-\w+)\.js$/,
      call: /(?<!function )requestApi\(/g,
      base: '/api/blob',
    },
  },
};

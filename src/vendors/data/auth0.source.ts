export default {
  packages: {
    'auth0@7.1.0': {
      generator: 'fern',
      files: /^dist\/cjs\/management\/api\/.*Client\.js$/,
      base: '/api/v2',
    },
  },
};

export default {
  packages: {
    'stripe@23.4.0': { files: /^esm\/resources\/.*\.js$/, call: /\._makeRequest\('\w+',/g },
  },
};

export default {
  packages: {
    '@elevenlabs/elevenlabs-js@2.73.0': { generator: 'fern', files: /^(?:api\/.*\/)?Client\.js$/ },
  },
};

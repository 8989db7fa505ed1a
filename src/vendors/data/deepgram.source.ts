export default {
  packages: { '@deepgram/sdk@5.13.0': { generator: 'fern', files: /^dist\/cjs\/api\/.*Client\.js$/ } },
};

export default {
  packages: { 'cohere-ai@8.1.0': { generator: 'fern', files: /^(?:api\/.*\/)?Client\.js$/ } },
};

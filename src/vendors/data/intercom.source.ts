export default {
  packages: { 'intercom-client@7.0.3': { generator: 'fern', files: /^dist\/cjs\/api\/.*Client\.js$/ } },
};

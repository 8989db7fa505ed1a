export default { packages: { 'square@46.0.0': { generator: 'fern', files: /^api\/.*Client\.js$/ } } };

export default {
  packages: { 'plaid@47.0.0': { generator: 'openapi-generator', files: /^dist\/api\.js$/ } },
};

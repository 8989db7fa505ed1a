export default {
  packages: {
    '@datadog/datadog-api-client@1.64.0': {
      generator: 'openapi-generator',
      files: /^dist\/packages\/.*Api\.js$/,
    },
  },
};

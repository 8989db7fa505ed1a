export default {
  packages: {
    '@notionhq/client@5.26.0': {
      files: /^build\/src\/api-endpoints\/.*\.js$/,
      call: /path: \(\w*\) =>/g,
      base: '/v1',
    },
  },
};

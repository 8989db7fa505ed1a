export default {
  packages: {
    '@okta/okta-sdk-nodejs@8.1.0': {
      files: /^src\/generated\/apis\/.*Api\.js$/,
      call: /const path =/g,
    },
  },
};

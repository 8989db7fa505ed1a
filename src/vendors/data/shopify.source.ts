export default {
  packages: {
    '@shopify/shopify-api@15.0.0': {
      files: /^rest\/admin\/.*\.ts$/,
      call: /"ids": \[.*\], "path":/g,
    },
  },
};

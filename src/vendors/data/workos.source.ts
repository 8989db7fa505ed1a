export default {
  packages: {
    // Many paths reach the call through a variable, so this takes every literal that starts like one.
    '@workos-inc/node@12.3.0': {
      files: /^lib\/factory-[\w-]+\.mjs$/,
      call: /(?<=[(,:=] ?)(?=["`]\/[a-z])/g,
    },
  },
};

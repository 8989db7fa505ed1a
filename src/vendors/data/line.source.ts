export default {
  packages: {
    '@line/bot-sdk@11.3.0': {
      files: /^lib\/[\w-]+\/api\/\w+Client\.ts$/,
      call: /(?:httpClient\.\w+|buildPath)\((?!\s*buildPath)/g,
      known: /^requestPath\b/,
    },
  },
  // LINE Login and the mini apps' messages, which the bot SDK lacks.
  written: `
  /v2/profile /oauth2/v2.1/(userinfo|certs) /friendship/v1/status /user/v1/deauthorize
  /message/v3/notifier/(token|send) /v2/bot/message/pnp/templated/push`,
};

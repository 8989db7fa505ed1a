export default {
  packages: {
    '@openrouter/sdk@1.3.19': {
      generator: 'speakeasy',
      known: /^\w+ServerList\[/,
      expand: (path: string) => (path.startsWith('/api/') ? path : `/api/v1${path}`),
    },
  },
};

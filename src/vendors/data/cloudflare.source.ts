export default {
  packages: {
    'cloudflare@7.3.0': {
      generator: 'stainless',
      base: '/client/v4',
      spanning: /^(?:objectKey|keyName|modelName)$/,
      expand: (path: string) => ['accounts', 'zones'].map((scope) => path.replace('${accountOrZone}', scope)),
    },
  },
};

export default {
  packages: {
    '@ai-sdk/gateway@4.0.167': {
      files: /^src\/.*\.ts$/,
      call: /(?=`\$\{(?:this\.config\.)?baseURL[^}]*\}\/)/g,
      base: '/ai',
      expand: (path: string) => path.replace(/^[^}]*\}/, ''),
    },
  },
};

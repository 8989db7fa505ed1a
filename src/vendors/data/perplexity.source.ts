/** For an API that has the same routes under several versions, or none. */
const withoutVersion = (path: string): string => path.replace(/^(?:\/api)?\/v\d(?=\/)/, '');

export default {
  packages: {
    '@perplexity-ai/perplexity_ai@0.38.5': {
      files: /^src\/generated\/api\.ts$/,
      call: /_client\s*\.(?:get|post|put|patch|delete)(?:<[^(]*>)?\(/g,
      expand: withoutVersion,
    },
  },
};

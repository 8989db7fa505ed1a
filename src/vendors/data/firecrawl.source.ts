import { withoutGluedQuery } from '../../../scripts/vendors/layouts';

/** For an API that has the same routes under several versions, or none. */
const withoutVersion = (path: string): string => path.replace(/^(?:\/api)?\/v\d(?=\/)/, '');

export default {
  packages: {
    '@mendable/firecrawl-js@4.52.0': {
      files: /^src\/(?:v1\/index|v2\/methods\/\w+)\.ts$/,
      call: /(?=["'`](?:\$\{this\.apiUrl\})?\/v\d\/[a-z])/g,
      rewrite: (code: string) => code.replace(/\$\{(?:queryString|byApiKey).*`/g, '`'),
      expand: (path: string) => withoutVersion(withoutGluedQuery(path.replace('${this.apiUrl}', ''))),
    },
  },
};

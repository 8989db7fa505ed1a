import { withoutGluedQuery } from '../../../scripts/vendors/layouts';

/** Each of Contentful's files has helpers such as `getBaseUrl(params)`, on which its paths build. */
function inlineUrlHelpers(code: string): string {
  const helpers = new Map(
    [...code.matchAll(/const (\w+Url\w*) = \([^()]*\) => `([^`]*)`;/g)].map(([, name, path]) => [name, path]),
  );
  const inline = (text: string): string =>
    text.replace(/\$\{(\w+)\([^()]*\)\}/g, (call, name: string) =>
      helpers.has(name) ? inline(helpers.get(name)!) : call,
    );
  return inline(code.replace(/(\w+Url\w*\([^()]*\)) \+\s+[`']([^`']*)[`']/g, '`${$1}$2`'));
}

export default {
  packages: {
    'contentful-management@12.18.0': {
      files: /^dist\/esm\/adapters\/REST\/endpoints\/[\w-]+\.mjs$/,
      call: /(?=[`']\/(?:spaces|organizations|users|app_definitions)\b)/g,
      known: /^[^\n]*pathSegments/,
      rewrite: (code: string) =>
        inlineUrlHelpers(code).replaceAll('${versionPath}', '').replaceAll('${parentPlural}', 'entries'),
      // Without an environment, a path means the master one.
      expand: (path: string) =>
        [path, path.replace(/\/environments\/\$\{[^}]*\}(?=\/)/, '')].map(withoutGluedQuery),
    },
  },
  written: `
  /spaces/{}(|/environments/{})/(sync|asset_keys|(entries|assets|content_types|tags|locales)(|/{}))
  /spaces/{}(|/environments/{})/(entries/{}/(comments|tasks)(|/{})|assets/{}/files/{}/process|uploads(|/{}))
  /organizations/{}/environment_templates(|/{}|/{}/(versions|versions/{}|template_installations))
  /spaces/{}(|/environments/{})/(content_types/{}/published|public/content_types|extensions|scheduled_actions(|/{}))
  /organizations/{}/taxonomy/(concepts|concept-schemes)/(total|{}|{}/(ancestors|descendants))
  /content/v1/spaces/{}(|/environments/{})`,
};

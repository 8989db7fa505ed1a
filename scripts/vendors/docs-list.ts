import { catalogVendors } from '../../src/vendors/catalog-vendors';

const LIST = /(?<=<!-- vendors -->\n)[^]*(?=<!-- \/vendors -->)/;
/** A vendor is in the first group that its slug fits. */
const GROUPS: readonly (readonly [string, RegExp])[] = [
  ['AWS', /^aws-/],
  ['Google', /^(?:google-|firebase$|gemini$)/],
  ['Microsoft', /^(?:azure|microsoft)-/],
  ['Others', /^/],
];

/** Rewrites the list of vendors between the page's two markers. */
export function updateDocs(page: string): string {
  if (!LIST.test(page)) throw new Error('the page has no <!-- vendors --> and <!-- /vendors --> markers');
  const slugs = catalogVendors()
    .map(({ name }) => name)
    .toSorted();
  const lines = GROUPS.map((group) => {
    const members = slugs.filter((slug) => GROUPS.find(([, pattern]) => pattern.test(slug)) === group);
    return `- **${group[0]}:** ${members.map((slug) => `\`${slug}\``).join(', ')}`;
  });
  return page.replace(LIST, () => `\n${lines.join('\n')}\n\n`);
}

export interface Table {
  readonly vendor: string;
  readonly packages: readonly string[];
  readonly routes: readonly string[];
}

const NOTICE = '// Written by `npm run vendors:update`; do not edit.';

export function renderTable({ packages, routes }: Table): string {
  const lines = routes.join('\n').replaceAll('${', '\\${');
  return `${NOTICE}\n// Source: ${packages.join(', ')}\nexport const routes: string = \`\n${lines}\n\`;\n`;
}

export function renderIndex(tables: readonly Table[]): string {
  const entries = tables.map(({ vendor }) => `  ['${vendor}', () => require('./${vendor}')],\n`);
  return `${NOTICE}
// Each require runs on its vendor's first call, and bundlers still follow it.
export const GENERATED_TABLES = new Map<string, () => { routes: string }>([
${entries.join('')}]);
`;
}

/** A count that falls usually means that the SDK's layout changed and its reader now misses calls. */
export function checkCount({ vendor, routes }: Table, committedFile: string): void {
  const before = committedFile.split('\n').filter((line) => /^\/(?!\/)/.test(line)).length;
  if (routes.length === 0) throw new Error(`${vendor}: no routes were found`);
  if (routes.length < before) {
    throw new Error(
      `${vendor}: the count of routes fell from ${before} to ${routes.length}. If the vendor removed them, delete its table and run this again`,
    );
  }
}

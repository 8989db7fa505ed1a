import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Layout, Reader } from './layouts';

/** The default export of a `.source.ts` file. */
interface SourceData {
  /** A second version of one package adds the routes that older applications still call. */
  readonly packages?: Readonly<Record<string, Layout | Reader>>;
  /** Routes that no package gives, written as in an entry. A long list costs less here than there. */
  readonly written?: string;
}

export interface Source extends Required<SourceData> {
  readonly name: string;
  /** The file that is generated from it. */
  readonly routesFile: string;
}

const DATA = join(__dirname, '..', '..', 'src', 'vendors', 'data');
const SUFFIX = '.source.ts';

export function allSources(): Source[] {
  return readdirSync(DATA, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith(SUFFIX))
    .map((file) => {
      const { packages = {}, written = '' } = (require(join(DATA, file)) as { default: SourceData }).default;
      const routesFile = join(DATA, file.replace(SUFFIX, '.routes.ts'));
      return { name: basename(file, SUFFIX), routesFile, packages, written };
    });
}

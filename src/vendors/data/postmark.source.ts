import type { Reader } from '../../../scripts/vendors/layouts';
import { readPaths, toRoute } from '../../../scripts/vendors/read-paths';

/** The compiled code writes `/a/${id}/b` as `"/a/".concat(id, "/b")`. */
const readPostmark: Reader = (text) => {
  const files = text(/^dist\/client\/(?:Server|Account)Client\.js$/).map((file) => ({
    ...file,
    text: file.text.replace(/"([^"\n]*)"((?:\.concat\([^()]*\))+)/g, (_, start: string, calls: string) => {
      const rest = calls.replace(/\.concat\([^,)]+(?:, "([^"]*)")?\)/g, '{}$1');
      return `"${start}${rest}"`;
    }),
  }));
  return readPaths(files, /this\.processRequestWith(?:out)?Body\([\w.]+,/g).map((path) => toRoute(path));
};

export default { packages: { 'postmark@5.1.0': readPostmark } };

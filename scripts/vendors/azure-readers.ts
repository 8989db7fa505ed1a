import type { Reader } from './layouts';
import { readPaths, toRoute } from './read-paths';

/** Azure's SDKs come from two generators, which keep their paths in different places. */
export const readOperations: Reader = (files) =>
  readPaths(
    files(/^dist(?:-esm\/src|\/esm)\/(?:.*\/)?operations(?:\/\w+)?\.js$/),
    /expandUrlTemplate\(|^ {4}path:/gm,
  ).map((path) => toRoute(path.replace(/\{[?&].*/, '').replaceAll('{/', '/{')));

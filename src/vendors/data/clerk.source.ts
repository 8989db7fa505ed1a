import { MARKED_PATH, markedPath } from '../../../scripts/vendors/layouts';

/** Clerk's SDK joins a resource's `basePath` and further segments. */
function inlineClerkPaths(code: string): string {
  const bases = new Map(
    [...code.matchAll(/var (\w*[bB]asePath\d*) = "(.*)";/g)].map(([, name, path]) => [name, path]),
  );
  return code
    .replace(/\$\{(basePath\d*)\}/g, (_, name: string) => bases.get(name)!)
    .replace(/\b\w*[bB]asePath\d*\b/g, (name) => `"${bases.get(name)}"`)
    .replace(/(?<=path: |[?:] )joinPaths\(("[^()]*)\)/g, (_, segments: string) => markedPath(segments));
}

export default {
  packages: {
    '@clerk/backend@3.27.0': {
      files: /^dist\/chunk-\w+\.mjs$/,
      call: new RegExp(`${MARKED_PATH.source}|path: (?=["\`]/)`, 'g'),
      rewrite: inlineClerkPaths,
    },
  },
};

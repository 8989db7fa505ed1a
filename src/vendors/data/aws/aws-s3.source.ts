import type { Reader } from '../../../../scripts/vendors/layouts';
import { schemasOf, operationsOf } from '../../../../scripts/vendors/aws-readers';

/** The query parameters and headers that a request must have. A schema lists its required members first. */
function requiredMarks(schemas: string, input: string): string[] {
  const schema = new RegExp(`^export var ${input}\\$ = \\[3, .*\\n.*\\n.*\\n +\\[(.*)\\], (\\d+)$`, 'm').exec(
    schemas,
  );
  const members = schema?.[1]!.match(/\[[^[\]]*(?:\[\w+\][^[\]]*)*\]|\(\) => [\w$]+|\d+/g) ?? [];
  return members.slice(0, Number(schema?.[2])).flatMap((member) => {
    const [, place, constant] = /\[_h([QH])\]: (\w+)/.exec(member) ?? [];
    if (constant === undefined) return [];
    const name = new RegExp(`^const ${constant} = "(.*)";`, 'm').exec(schemas)![1]!;
    return place === 'Q' ? name : `@${name.toLowerCase()}`;
  });
}

/** In the form of src/vendors/operations.ts. */
const readS3: Reader = (files) => {
  const schemas = schemasOf(files);
  const operations = operationsOf(files).map(({ name, method, path = '', input = '' }) => {
    const [route, query = ''] = path.split('?');
    // The paths of these two are the same, and Object Lambda's is not a bucket's.
    if (name === 'ListDirectoryBuckets' || name === 'WriteGetObjectResponse') return name;
    const depth = name === 'ListBuckets' ? 0 : route === '/' ? 1 : 2;
    const flags = query.split('&').filter((flag) => flag !== '' && !flag.startsWith('x-id='));
    return [name, method, depth, ...flags, ...requiredMarks(schemas, input)].join(' ');
  });
  return { routes: [], operations };
};

export default { packages: { '@aws-sdk/client-s3@3.1194.0': readS3 } };

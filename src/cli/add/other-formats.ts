import { isRecord } from '../../config/complaints';

const BY_HAND = 'write its host and routes under extraVendors in apidepth.config.json';

/** Files that people have of an API, and that are no OpenAPI. Each is known by the keys of its top level. */
const FORMATS: readonly { readonly name: string; readonly keys: readonly string[]; readonly step: string }[] =
  [
    {
      name: 'a Postman collection',
      keys: ['info item', 'collection', 'requests order'],
      step: 'convert it to OpenAPI first, with "npx postman-to-openapi FILE -f openapi.yaml"',
    },
    {
      name: 'a HAR recording',
      keys: ['log'],
      step: `its URLs hold real ids, so ${BY_HAND}, or use the vendor's OpenAPI file`,
    },
    { name: 'an Insomnia export', keys: ['__export_format'], step: `export it as OpenAPI, or ${BY_HAND}` },
    { name: 'an AsyncAPI file', keys: ['asyncapi'], step: `if the API is called over HTTP, ${BY_HAND}` },
    {
      name: "Google's discovery format",
      keys: ['discoveryVersion'],
      step: `convert it to OpenAPI, or ${BY_HAND}`,
    },
    { name: 'Swagger 1', keys: ['swaggerVersion'], step: `convert it to OpenAPI 3, or ${BY_HAND}` },
    {
      name: 'a GraphQL schema',
      keys: ['__schema'],
      step: 'it needs no routes, so give its host and "kind": "graphql" under extraVendors in apidepth.config.json',
    },
  ];

/** What a file is in place of OpenAPI, and the next step. It continues a sentence that starts with the file. */
export function describeOtherFormat(content: unknown): string {
  // GraphQL's answer to an introspection comes inside `data`.
  const top = isRecord(content) ? { ...content, ...(isRecord(content.data) && content.data) } : {};
  const format = FORMATS.find(({ keys }) => keys.some((list) => list.split(' ').every((key) => key in top)));
  return format
    ? `is ${format.name}, not OpenAPI: ${format.step}`
    : 'is not OpenAPI 3 or Swagger 2: it has no "openapi" or "swagger" key';
}

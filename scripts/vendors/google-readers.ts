import type { Reader } from './layouts';
import type { PackageText } from './package-text';
import { readPaths, toRoute } from './read-paths';

const VERSION = /^\/v\d\w*(?=\/)/;

/** For each method, as `projects$topics.publish`, the text of the example in its comment. */
function examplesOf(declarations: string): Map<string, string> {
  const examples = declarations.matchAll(/const res =[\s*]+await \w+\.([\w.]+)\(([^]*?)console\.log/g);
  return new Map(
    [...examples].map(([, call, text]) => [call!.toLowerCase().replace(/\.(?=.*\.)/g, '$'), text!]),
  );
}

/** The code has `{+name}`, and only the example tells its form: `projects/my-project/topics/my-topic`. */
function formOf(parameter: string, method: string, examples: Map<string, string>): string {
  const value = new RegExp(`^ +\\* +${parameter}:[\\s*]+'(.*)',`, 'm').exec(examples.get(method) ?? '')?.[1];
  if (value === undefined) throw new Error(`no example gives the form of {+${parameter}} in ${method}`);
  if (value === 'placeholder-value') return '{spans}';
  return value.replace(/my-\w+|\[\^\/\]\+/g, '{}').replace(/\.[*+]/g, '{spans}');
}

/** A parameter that spans segments takes in those beside it. */
function routeOf(path: string): string {
  return toRoute(path.replace(/(?:\{\w*\}\/)*\{spans\}(?:\/\{\w*\})*/g, '{spans}'), /^spans$/);
}

function readApi(files: PackageText, api: string): string[] {
  const [code, declarations] = ['js', 'd\\.ts'].map(
    (extension) => files(new RegExp(`^build/src/apis/${api}\\.${extension}$`))[0]!,
  );
  const examples = examplesOf(declarations!.text);
  return code!.text.split(/^ {4}class /m).flatMap((resource) => {
    const owner = /^Resource\$(\S+)/.exec(resource)?.[1];
    return resource.split(/^ {8}(?=\w+\(paramsOrCallback)/m).flatMap((text) => {
      const method = [owner, /^\w*/.exec(text)![0]].filter(Boolean).join('.').toLowerCase();
      return readPaths([{ path: code!.path, text }], /(?:url|mediaUrl): \(rootUrl \+/g).map((path) => {
        const spelt = path.replace(/\{\+(\w+)\}/g, (_, name: string) => formOf(name, method, examples));
        return routeOf(spelt);
      });
    });
  });
}

/** The REST routes of APIs in `googleapis`, each given as `name/version`. */
export function rest(...apis: string[]): Reader {
  return (files) => apis.flatMap((api) => readApi(files, api));
}

/** For an entry with a `versionPrefix`. A route that is all parameter would hide that a path is unknown. */
export function restOfAnyVersion(...apis: string[]): Reader {
  return (files) =>
    apis
      .flatMap((api) => readApi(files, api))
      .map((route) => route.replace(VERSION, ''))
      .filter((route) => !route.startsWith('/{'));
}

interface ProtoScope {
  readonly nested?: Record<string, ProtoScope>;
  readonly methods?: Record<string, unknown>;
}

/** Each gRPC method, and the REST paths that it is bound to. */
function methodsIn({ nested = {}, methods = {} }: ProtoScope, names: readonly string[]): string[] {
  const bindings = [...JSON.stringify(methods).matchAll(/"(?:get|post|put|patch|delete)":"(\/v\d[^"]*)"/g)]
    .map(([, path]) =>
      path!
        .replace(/\{[\w.]+=([^}]*)\}/g, '$1')
        .replaceAll('**', '{spans}')
        .replaceAll('*', '{}'),
    )
    .map((path) => routeOf(path).replace(VERSION, ''));
  return [
    ...Object.keys(methods).map((method) => `/${names.join('.')}/${method}`),
    ...bindings.filter((route) => !route.startsWith('/{')),
    ...Object.entries(nested).flatMap(([name, scope]) => methodsIn(scope, [...names, name])),
  ];
}

export const readProtos: Reader = (files) =>
  methodsIn(JSON.parse(files(/^build\/protos\/protos\.json$/)[0]!.text) as ProtoScope, []);

/** Services that every gRPC API offers, and that not every package describes. */
export const SHARED_SERVICES = `
  /google.iam.v1.IAMPolicy/(GetIamPolicy|SetIamPolicy|TestIamPermissions)
  /google.cloud.location.Locations/(GetLocation|ListLocations)`;

export const GOOGLEAPIS = 'googleapis@178.0.0';

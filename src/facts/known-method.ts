const STANDARD_METHODS = 'GET,POST,PUT,PATCH,DELETE,HEAD,OPTIONS,TRACE,QUERY';

let knownMethods: ReadonlySet<string> | undefined;

function readKnownMethods(): ReadonlySet<string> {
  // The semantic conventions' variable replaces the list, and its names are case-sensitive.
  const listed = process.env.OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS?.match(/[\w.+-]+/g);
  return new Set(listed ?? STANDARD_METHODS.split(','));
}

/** Any other method is `_OTHER`, as in the semantic conventions, so that the label stays bounded. */
export function knownMethod(method: string): string {
  knownMethods ??= readKnownMethods();
  if (knownMethods.has(method)) return method;
  return knownMethods.has(method.toUpperCase()) ? method.toUpperCase() : '_OTHER';
}

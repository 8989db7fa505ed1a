import type { OutgoingRequest } from '../capture/call-record';
import type { VendorCall } from '../base/vendor-call';
import type { Endpoint } from '../vendors/catalog';
import type { Operations } from '../vendors/operations';

type Request = Pick<OutgoingRequest, 'method' | 'header'> & {
  readonly destination: { readonly path: string };
};

const RPC_PATH = /^\/service\/[^/]+\/operation\/([^/]+)$/;

/** What a request asks for, where its path does not say. `formAction` is the `Action` of a form body, unchecked. */
export function readOperation(
  request: Request,
  { vendor: { operations } }: Endpoint,
  formAction: string | undefined,
): Pick<VendorCall, 'operation' | 'service'> | undefined {
  if (operations === undefined) return undefined;
  const target = request.destination.path;
  const queryStart = target.indexOf('?');
  const path = queryStart === -1 ? target : target.slice(0, queryStart);
  const query = queryStart === -1 ? [] : target.slice(queryStart + 1).split('&');

  // In a store, the path and other keys of the query are the user's, and may read like anything.
  const named = operations.hasSignatures
    ? valueOf(query, 'x-id')
    : (afterLastDot(request.header('x-amz-target')) ??
      formAction ??
      valueOf(query, 'Action') ??
      RPC_PATH.exec(path)?.[1]);
  const operation =
    named === undefined ? matchSignature(operations, request, path, query) : operations.find(named);
  return operation === undefined ? undefined : { operation, service: operations.service };
}

function matchSignature(
  operations: Operations,
  request: Request,
  path: string,
  query: readonly string[],
): string | undefined {
  const match = operations
    .signatures(request.method.toUpperCase(), countNames(path))
    .find(
      ({ flags, headers }) =>
        flags.every((flag) => query.some((part) => part === flag || keyOf(part) === flag)) &&
        headers.every((name) => request.header(name) !== undefined),
    );
  if (match === undefined) return undefined;
  // An unknown `comp` is some other operation, not the one that has none.
  const isOther = query.some((part) => !match.flags.includes(part) && operations.isSelector(keyOf(part)));
  return isOther ? undefined : match.name;
}

/** 0 for `/`, 1 for `/bucket` and `/bucket/`, 2 for anything longer. */
function countNames(path: string): number {
  if (path.length <= 1) return 0;
  const slash = path.indexOf('/', 1);
  return slash === -1 || slash === path.length - 1 ? 1 : 2;
}

function keyOf(part: string): string {
  const equals = part.indexOf('=');
  return equals === -1 ? part : part.slice(0, equals);
}

function valueOf(query: readonly string[], key: string): string | undefined {
  return query.find((part) => keyOf(part) === key)?.slice(key.length + 1);
}

function afterLastDot(text: string | undefined): string | undefined {
  return text?.slice(text.lastIndexOf('.') + 1);
}

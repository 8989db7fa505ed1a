import type { Destination, OutgoingRequest } from './call-record';
import { atUrl, logicalDestination } from './destination';
import { findHeader, namesOfHeaders } from './headers';

/** As undici's channels carry it. */
export interface Request {
  readonly origin?: string | URL;
  readonly method: string;
  readonly path: string;
  readonly host?: string | null;
  readonly upgrade?: string | null;
  headers: string | string[];
}

let lastOrigin: { text: string; destination: Destination | undefined } | undefined;

function setHeader(request: Request, name: string, value: string | undefined): void {
  const { headers } = request;
  if (typeof headers === 'string') {
    request.headers =
      value === undefined
        ? headers
            .split(/(?<=\n)/)
            .filter((line) => !line.startsWith(`${name}: `))
            .join('')
        : `${headers}${name}: ${value}\r\n`;
  } else if (value !== undefined) headers.push(name, value);
  else if (headers.includes(name)) headers.splice(headers.lastIndexOf(name), 2);
}

function destinationOf({ origin, host, path }: Request): Destination | undefined {
  const text = String(origin);
  if (lastOrigin?.text !== text) lastOrigin = { text, destination: atUrl(text) };
  const dialled = lastOrigin.destination;
  return (
    dialled &&
    logicalDestination(
      { scheme: dialled.scheme, host: dialled.host, port: dialled.port, path },
      host ?? undefined,
    )
  );
}

/** Undefined for a request that opens a tunnel, or whose origin is no URL. */
export function outgoingRequest(request: Request): OutgoingRequest | undefined {
  const { method } = request;
  const destination = method === 'CONNECT' ? undefined : destinationOf(request);
  if (!destination) return undefined;
  return {
    transport: 'undici',
    destination,
    method,
    header: (name) => findHeader(request.headers, name),
    headerNames: () => namesOfHeaders(request.headers),
    setHeader: (name, value) => setHeader(request, name, value),
    clientUrl: () => new URL(request.path, request.origin).href,
  };
}

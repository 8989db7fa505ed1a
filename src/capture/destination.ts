import type { Destination } from './call-record';

const ABSOLUTE_URL = /^(https?|wss?):\/\/(?:[^/?#]*@)?([^/?#]*)(.*)$/is;
const ADDRESS = /^(?:[\d.]+|localhost)$|:/;

function defaultPort(scheme: string): number {
  return scheme === 'https' ? 443 : 80;
}

function canonicalHost(host: string): string {
  if (host.startsWith('[')) return host.slice(1, -1).toLowerCase();
  return (host.endsWith('.') ? host.slice(0, -1) : host).toLowerCase();
}

/** `authority` is a host with an optional port, as in a Host header. */
export function atAuthority(scheme: string, authority: string, path: string): Destination {
  const colon = authority.lastIndexOf(':');
  if (colon === -1 || authority.endsWith(']')) {
    return { scheme, host: canonicalHost(authority), port: defaultPort(scheme), path };
  }
  const port = Number(authority.slice(colon + 1)) || defaultPort(scheme);
  return { scheme, host: canonicalHost(authority.slice(0, colon)), port, path };
}

/** Splits a URL without normalising its path, which `new URL()` would do. */
export function atUrl(url: string): Destination | undefined {
  const [, scheme, authority = '', rest = ''] = ABSOLUTE_URL.exec(url) ?? [];
  if (scheme === undefined) return undefined;
  return atAuthority(/^(https|wss)$/i.test(scheme) ? 'https' : 'http', authority, rest || '/');
}

/**
 * Where a request is really going. A forward proxy gets the full URL as the path, and a client that resolves
 * names itself connects to an address and keeps the name in the Host header.
 */
export function logicalDestination(dialled: Destination, hostHeader: string | undefined): Destination {
  const { scheme, host, path } = dialled;
  const proxied = path.startsWith('/') ? undefined : atUrl(path);
  if (proxied) return proxied;
  if (!hostHeader || hostHeader === host) return dialled;
  const named = atAuthority(scheme, hostHeader, path);
  return named.host === host || ADDRESS.test(host) ? named : dialled;
}

/** For node:http, whose request shows its port in the Host header alone. */
export function atHost(scheme: string, host: string, path: string): Destination {
  return { scheme, host: canonicalHost(host), port: defaultPort(scheme), path };
}

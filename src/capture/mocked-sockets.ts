// nock and MSW, both built on @mswjs/interceptors, let a client make a real request and answer it on a socket of
// their own. Only when the call is over does that socket show whether they passed the request on to a server.
import type { Socket } from 'node:net';

type MockSocket = Socket & { socketState?: string; _bytesDispatched?: number };

/** Tells, at the end of a call, whether a mock has answered it. */
export type MockCheck = (error: unknown) => boolean;

/** For a call that is given `socket`. Undefined for a socket of Node's own. */
export function mockCheckFor(socket: MockSocket): MockCheck | undefined {
  // nock 14 and MSW 2 have a class of their own, and one socket for each request.
  if ('respondWith' in socket) return () => socket.socketState !== 'passthrough';
  // nock 15 and MSW 3 divert the writes of a real socket, which may carry both kinds of request in turn.
  if (!Object.hasOwn(socket, '_writeGeneric')) return undefined;
  const sentBefore = socket._bytesDispatched;
  return (error) => socket._bytesDispatched === sentBefore && !isFromSystem(error);
}

/** A request that is passed on sends nothing if its connection fails. */
function isFromSystem(error: unknown): boolean {
  const { errno, errors } = (error ?? {}) as { errno?: unknown; errors?: unknown };
  return typeof errno === 'number' || (Array.isArray(errors) && errors.some(isFromSystem));
}

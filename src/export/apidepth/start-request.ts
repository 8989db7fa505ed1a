import http, { type ClientRequest, type RequestOptions } from 'node:http';
import https from 'node:https';
import { realTimers } from '../../base/real-timers';
import { UNTRACED, withContext } from '../../spans/shared-api';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../../base/version';
import { noteStall } from './stalls';

export const USER_AGENT = `${PACKAGE_NAME}/${PACKAGE_VERSION}`;
const REPLY_TIMEOUT_MS = 5000;
// Short, because Node cannot end a process while a TCP connect is pending, even on an unreferenced socket.
const CONNECT_TIMEOUT_MS = 2000;

export function transportFor(url: URL): Pick<typeof import('node:http'), 'request' | 'Agent'> {
  return url.protocol === 'https:' ? https : http;
}

/** A request that is not traced, does not keep the process alive, and fails with ETIMEDOUT rather than hang. */
export function startRequest(url: URL, options: RequestOptions): ClientRequest {
  const request = withContext(UNTRACED, () => transportFor(url).request(url, options));
  const giveUpAfter = (ms: number, what: string, stillWaiting: () => boolean): NodeJS.Timeout => {
    const giveUp = (): void => {
      if (!stillWaiting()) return;
      if (request.socket?.connecting) noteStall(ms);
      request.destroy(Object.assign(new Error(`no ${what} within ${ms / 1000} s`), { code: 'ETIMEDOUT' }));
    };
    // After a blocked event loop, what has arrived meanwhile is read before an immediate runs.
    return realTimers.setTimeout(() => realTimers.setImmediate(giveUp), ms).unref();
  };

  const timers = [giveUpAfter(REPLY_TIMEOUT_MS, 'reply', () => !request.destroyed)];
  request.on('socket', (socket) => {
    socket.unref();
    if (!socket.connecting) return;
    // Timed from the end of the lookup, which may be slow on a healthy network.
    const timeConnect = (): void => {
      timers.push(giveUpAfter(CONNECT_TIMEOUT_MS, 'connection', () => socket.connecting));
    };
    if (/^[\d.]+$|^\[/.test(url.hostname)) timeConnect();
    else socket.once('lookup', timeConnect);
  });
  request.on('close', () => {
    for (const timer of timers) realTimers.clearTimeout(timer);
  });
  return request;
}

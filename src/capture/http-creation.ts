import type { Agent, ClientRequest } from 'node:http';
import { onChannel, onMethod, stopAll, type Stop } from '../base/hooks';

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
export const HAS_CREATION_CHANNEL =
  major > 23 || (major === 23 && minor >= 2) || (major === 22 && minor >= 12);

type Creating = ClientRequest & { agent?: { addRequest: unknown } };

/**
 * Without the channel, the constructor's own last steps show a new request. They are on prototypes, so they
 * also work for code that took `http.request` before we were loaded.
 */
function onConstruction(listener: (request: ClientRequest) => void): Stop {
  // Not by way of node:http: require-in-the-middle would cache that module as it is now, and an
  // instrumentation-http constructed after us could no longer patch it.
  const agents = (require('node:_http_agent') as { Agent: typeof Agent }).Agent.prototype as Agent & {
    addRequest: unknown;
  };
  const requests = (require('node:_http_client') as { ClientRequest: typeof ClientRequest }).ClientRequest
    .prototype;
  const announced = new WeakSet<object>();

  // An agent that hands a request over to another, as proxy-agent does, runs addRequest twice.
  const announce = (request: ClientRequest): void => {
    if (announced.has(request)) return;
    announced.add(request);
    listener(request);
  };
  const stopAgents = onMethod(agents, 'addRequest', 'after', announce);
  const hookedAddRequest = agents.addRequest;

  // A proxy agent may have an addRequest of its own, and a request may have no agent.
  const announceUnlessAgentWill = (request: Creating): void => {
    if (request.agent?.addRequest !== hookedAddRequest) announce(request);
  };
  return stopAll(
    stopAgents,
    onMethod(requests, 'getHeader', 'before', function (this: Creating, name: string) {
      if (name === 'expect') announceUnlessAgentWill(this);
    }),
    onMethod(
      requests,
      '_storeHeader',
      'after',
      function (this: Creating, _firstLine: string, headers: unknown) {
        if (Array.isArray(headers)) announceUnlessAgentWill(this);
      },
    ),
  );
}

export function onHttpRequestCreated(listener: (request: ClientRequest) => void): Stop {
  if (!HAS_CREATION_CHANNEL) return onConstruction(listener);
  return onChannel('http.client.request.created', ({ request }: { request: ClientRequest }) =>
    listener(request),
  );
}

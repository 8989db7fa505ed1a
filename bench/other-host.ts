// Our share of a call to a host that is no vendor. It is too small to show in a real call, so the messages
// that Node published for one are replayed.
import { channel, subscribe } from 'node:diagnostics_channel';
import https from 'node:https';
import { get, median, serve } from './calls';
import { SUBJECTS } from './subjects';

const CHANNELS = {
  https: ['http.client.request.created', 'http.client.response.finish'],
  fetch: [
    'undici:request:create',
    'undici:client:sendHeaders',
    'undici:request:headers',
    'undici:request:trailers',
  ],
};
const REPLAYS = 100_000;

function microsecondsEach(replay: () => void): number {
  const start = performance.now();
  for (let index = 0; index < REPLAYS; index++) replay();
  return ((performance.now() - start) * 1000) / REPLAYS;
}

serve(async () => {
  const messages = new Map<string, any>();
  for (const name of Object.values(CHANNELS).flat())
    subscribe(name, (message) => messages.has(name) || messages.set(name, message));
  await get(https, { host: 'orders.internal.example', path: '/orders/1347?expand=lines' });
  await (await fetch('https://orders.internal.example/orders/1347?expand=lines')).text();

  // Node 20 has no channel for a new request. There we watch addRequest, which here is emptied to time our part.
  const agents = Object.getPrototypeOf(https.Agent.prototype);
  agents.addRequest = () => {};
  SUBJECTS.ours.start();
  const { request } = messages.get('http.client.response.finish');
  request._header = null;

  const timings = Object.entries(CHANNELS).map(([transport, names]) => {
    const published = names
      .filter((name) => messages.has(name))
      .map((name) => [channel(name), messages.get(name)]);
    const replay = (): void => {
      if (transport === 'https') agents.addRequest(request);
      for (const [each, message] of published) each.publish(message);
    };
    return [transport, median(Array.from({ length: 9 }, () => microsecondsEach(replay)))];
  });
  return Object.fromEntries(timings);
});

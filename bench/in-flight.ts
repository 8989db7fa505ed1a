// One subject with many calls in flight at once, each on its own kept-alive socket.
import { cpuTime, get, repeat, serve } from './calls';
import { ports, type SubjectName, SUBJECTS } from './subjects';

const SLICE_CALLS = 20_000;

const [name, together] = process.argv.slice(2);
SUBJECTS[name as SubjectName].start();
const http = require('node:http');
const agent = new http.Agent({ keepAlive: true, maxFreeSockets: Infinity });
const options = { host: 'api.github.com', port: ports.plain, path: '/user', agent };

const slice = async (): Promise<number> =>
  (await cpuTime(() =>
    repeat(SLICE_CALLS, Number(together), () =>
      get(http, { ...options, headers: { 'x-together': together } }),
    ),
  )) / SLICE_CALLS;

// The sockets are opened a few hundred at a time, so that the server's backlog does not overflow.
async function openSockets(): Promise<void> {
  const calls: Promise<void>[] = [];
  for (let index = 1; index <= Number(together); index++) {
    calls.push(get(http, { ...options, headers: { 'x-together': together } }));
    if (index % 200 === 0) await new Promise((resolve) => setTimeout(resolve, 30));
  }
  await Promise.all(calls);
}

void openSockets()
  .then(slice)
  .then(() => serve(slice));

// One subject with many calls in flight at once, each on its own kept-alive socket.
import { setTimeout as sleep } from 'node:timers/promises';
import { cpuTime, get, repeat, serve } from './calls';
import { startChild } from './processes';
import { type SubjectName, SUBJECTS } from './subjects';

const SLICE_CALLS = 10_000;

const [name, together] = process.argv.slice(2);
SUBJECTS[name as SubjectName].start();
const http = require('node:http');
const agent = new http.Agent({ keepAlive: true, maxFreeSockets: Infinity });

async function main(): Promise<void> {
  // A server for each subject, because their sockets together may be more than one process can open.
  const { plain: port } = (await startChild('vendor-server.ts')).greeting;
  const headers = { 'x-together': together };
  const call = (): Promise<void> =>
    get(http, { host: 'api.github.com', port, path: '/user', agent, headers });
  const slice = async (): Promise<number> =>
    (await cpuTime(() => repeat(SLICE_CALLS, Number(together), call))) / SLICE_CALLS;

  // The sockets are opened a few hundred at a time, so that the server's backlog does not overflow.
  const opening: Promise<void>[] = [];
  while (opening.length < Number(together)) if (opening.push(call()) % 200 === 0) await sleep(30);
  await Promise.all(opening);
  await slice();
  serve(slice);
}

void main();

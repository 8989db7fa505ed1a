// Measures `programs/server.cjs`, started as a user starts a server: with a preload, and with no V8 flag.
import assert from 'node:assert/strict';
import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import '../test/support/certificate';
import { PROJECT_ROOT } from '../test/support/run-script';
import { until } from '../test/support/until';
import { startSink } from './sink';
import { PRELOADS, program, type Subject, variablesOf } from './subjects';

export interface Load {
  readonly path: string;
  readonly atOnce: number;
  readonly requestsATurn: number;
  readonly callsARequest?: number;
  readonly warmUpTurns: number;
  readonly turns: number;
}

async function greeting(child: ChildProcess) {
  const died = once(child, 'exit').then(([code]) =>
    assert.fail(`${child.spawnargs.join(' ')} exited with ${code}`),
  );
  return (await Promise.race([once(child, 'message'), died]))[0];
}

export async function startVendor() {
  const child = fork(join(__dirname, 'vendor-server.ts'), { execArgv: ['--import=tsx'] });
  return { env: { BENCH_PORTS: JSON.stringify(await greeting(child)) }, stop: () => child.disconnect() };
}

/** Each has a vendor of its own, because their sockets together may be more than one process can open. */
export async function startServer(subject: Subject) {
  const [vendor, sink] = await Promise.all([startVendor(), startSink()]);
  const child = fork(program('server.cjs'), {
    cwd: PROJECT_ROOT,
    execArgv: [
      ...(await PRELOADS[subject]()),
      ...(process.env.BENCH_PROFILE === subject ? ['--cpu-prof'] : []),
    ],
    env: {
      ...vendor.env,
      ...variablesOf(subject, sink.port),
      NODE_TLS_REJECT_UNAUTHORIZED: '0',
      NODE_NO_WARNINGS: '1',
    },
  });
  const port = await greeting(child);
  const agent = new Agent({ keepAlive: true });
  const ask = (path: string): Promise<number> =>
    new Promise((resolve, reject) => {
      get({ host: '127.0.0.1', port, path, agent }, (reply) => resolve(text(reply).then(Number))).on(
        'error',
        reject,
      );
    });
  let calls = 0;
  return {
    ask,
    async turn({
      path,
      atOnce,
      requestsATurn,
      callsARequest = 1,
    }: Pick<Load, 'path' | 'atOnce' | 'requestsATurn' | 'callsARequest'>) {
      let left = requestsATurn;
      const visitor = async (): Promise<void> => {
        while (left-- > 0) await ask(path);
      };
      await Promise.all(Array.from({ length: atOnce }, visitor));
      calls += requestsATurn * callsARequest;
    },
    /** Gives the exported bytes for each call. */
    async stop(): Promise<number> {
      if (subject !== 'bare')
        await until(() => sink.received.vendorMentions >= calls, `the spans of ${subject}`, 20_000);
      child.disconnect();
      await once(child, 'exit');
      agent.destroy();
      vendor.stop();
      await sink.close();
      return sink.received.bytes / calls;
    },
  };
}

/**
 * One run: the subjects' servers take turns, so that a slow spell of the machine hits all alike. Gives each one's µs
 * of CPU for a call, in all its threads and also between its turns, where it collects garbage and exports.
 */
export async function measure(subjects: readonly Subject[], load: Load) {
  const servers = await Promise.all(subjects.map(startServer));
  const takeTurns = async (turns: number): Promise<number[]> => {
    for (let turn = 0; turn < turns; turn++) for (const server of servers) await server.turn(load);
    return Promise.all(servers.map((server) => server.ask('/cpu')));
  };
  const [before, after] = [await takeTurns(load.warmUpTurns), await takeTurns(load.turns)];
  const bytes = await Promise.all(servers.map((server) => server.stop()));
  const calls = load.turns * load.requestsATurn * (load.callsARequest ?? 1);
  return Object.fromEntries(
    subjects.map((subject, index) => [
      subject,
      { us: (after[index] - before[index]) / calls, bytes: bytes[index] },
    ]),
  );
}

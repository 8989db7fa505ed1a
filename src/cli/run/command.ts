import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { parse } from 'node:path';
import spawn from 'cross-spawn';
import { configFileEnvironment } from '../../config/config-file';
import { SPOOL_VARIABLE } from '../../config/run-variable';
import { UNRECORDED } from '../../start/runtime';
import { GroupWitness } from './group-witness';
import { withPreload } from './node-options';

const RELAYED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR1', 'SIGUSR2'] as const;

// Others would open Node's debugger, or dump a core over the command's own.
const REPEATABLE_SIGNALS = new Set(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL', 'SIGUSR2']);

const BLIND_SPOTS = new Map([
  ['bun', UNRECORDED.bun],
  ['bunx', UNRECORDED.bun],
  ['deno', UNRECORDED.deno],
]);

/** What is not recorded of a command that starts another runtime than Node.js. */
export const runtimeBlindSpot = (file: string): string | undefined => BLIND_SPOTS.get(parse(file).name);

export interface Ending {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  /** Whether a signal reached this process while the command ran. */
  readonly interrupted: boolean;
}

export function watchedEnvironment(spoolDirectory: string): NodeJS.ProcessEnv {
  return {
    ...process.env,
    ...configFileEnvironment(),
    NODE_OPTIONS: withPreload(process.env.NODE_OPTIONS ?? '', require.resolve('#preload')),
    [SPOOL_VARIABLE]: spoolDirectory,
  };
}

/** Returns a function that ends the relay. The signals stay caught, so that none cuts the report short. */
function relaySignals(deliver: (signal: NodeJS.Signals) => void, onSignal: () => void): () => Promise<void> {
  if (process.platform === 'win32') {
    // The console sends Ctrl-C to the command too, and there are no other signals to pass on.
    process.on('SIGINT', onSignal);
    return () => Promise.resolve();
  }
  const witness = new GroupWitness();
  let relayed = Promise.resolve();
  let isEnded = false;
  for (const signal of RELAYED_SIGNALS) {
    process.on(signal, () => {
      if (isEnded) return;
      onSignal();
      relayed = relayed.then(async () => {
        if (!(await witness.alsoGot(signal))) deliver(signal);
      });
    });
  }
  return async () => {
    isEnded = true;
    await relayed;
    witness.stop();
  };
}

/** Runs a command on this process's terminal. Rejects if it cannot be started. */
export async function runCommand(
  file: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv,
): Promise<Ending> {
  let child: ChildProcess | undefined;
  let interrupted = false;
  const endRelay = relaySignals(
    (signal) => child?.kill(signal),
    () => (interrupted = true),
  );
  try {
    child = spawn(file, args, { stdio: 'inherit', env });
    const [code, signal] = (await once(child, 'exit')) as [Ending['code'], Ending['signal']];
    return { code, signal, interrupted };
  } finally {
    await endRelay();
  }
}

/** Ends this process the way the command ended, which is how a shell knows to leave a loop on Ctrl-C. */
export function endLike({ code, signal }: Pick<Ending, 'code' | 'signal'>): never {
  if (signal && REPEATABLE_SIGNALS.has(signal)) {
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  }
  process.exit(signal ? 128 + constants.signals[signal] : (code ?? 1));
}

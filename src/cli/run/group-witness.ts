import { type ChildProcess, spawn } from 'node:child_process';

interface Witness {
  readonly process: ChildProcess;
  /** The signal that ended it, if one did. */
  readonly ended: Promise<NodeJS.Signals | null>;
}

function startWitness(): Witness {
  // Without the limit, Ctrl-\ would leave a core file behind.
  const witness = spawn('/bin/sh', ['-c', 'ulimit -c 0; exec cat'], { stdio: ['pipe', 'pipe', 'ignore'] });
  witness.stdin?.on('error', () => {});
  return {
    process: witness,
    ended: new Promise((resolve) => {
      witness.on('error', () => resolve(null)).on('exit', (_code, signal) => resolve(signal));
    }),
  };
}

/**
 * Tells a signal sent to the whole process group, such as Ctrl-C, from one sent to this process alone. The
 * command has had the first kind already, and many programs take a second SIGINT as "quit at once". Node does not
 * say who sent a signal, so an idle `cat` stays in the group: it either dies of the signal, or still echoes.
 */
export class GroupWitness {
  #witness = startWitness();

  /** Ask about one signal at a time. Where there is no `cat`, the answer is no. */
  async alsoGot(signal: NodeJS.Signals): Promise<boolean> {
    const { process: witness, ended } = this.#witness;
    const echoed = new Promise<'alive'>((resolve) => witness.stdout?.once('data', () => resolve('alive')));
    witness.stdin?.write('\n');
    const fate = await Promise.race([ended, echoed]);
    if (fate !== 'alive') this.#witness = startWitness();
    return fate === signal;
  }

  stop(): void {
    this.#witness.process.stdin?.end();
  }
}

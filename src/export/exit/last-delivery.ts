import { MessageChannel, type MessagePort, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { realTimers } from '../../base/real-timers';
import type { Outbox } from '../outbox';
import type { Destination, OnResult, Sender } from '../sender';
import type { Order, Outcome } from './worker';

export interface Lane {
  readonly outbox: Outbox;
  readonly destination: Destination;
}

/** Makes attempts in a worker thread, which it starts at the first of them. */
class WorkerSenders {
  /** Why the thread did not start. */
  obstacle: string | undefined;
  readonly #onResults: OnResult[] = [];
  readonly #outcomes = new Int32Array(new SharedArrayBuffer(4));
  #port: MessagePort | undefined;
  #received = 0;

  senderTo(destination: Destination, key: number): Sender {
    return {
      send: (body, onResult) => {
        const id = this.#onResults.push(onResult) - 1;
        this.#port ??= this.#start();
        this.#port.postMessage({ id, key, destination, body } satisfies Order);
        return { hasLeft: () => false };
      },
      hangUp() {},
    };
  }

  /** Blocks until an attempt ends, and tells its outbox. */
  waitUntil(time: number): void {
    Atomics.wait(this.#outcomes, 0, this.#received, time - realTimers.now());
    while (this.#port && this.#received < Atomics.load(this.#outcomes, 0)) {
      const { id, result }: Outcome = receiveMessageOnPort(this.#port)!.message;
      this.#received++;
      this.#onResults[id]!(result);
    }
  }

  close(): void {
    this.#port?.close();
  }

  #start(): MessagePort {
    const { port1, port2: port } = new MessageChannel();
    // Without flags and NODE_OPTIONS no preload runs there, neither ours nor the application's.
    const { NODE_OPTIONS: _options, ...env } = process.env;
    const workerData = { port, outcomes: this.#outcomes };
    try {
      const source: string = require('#exit-worker');
      const options = { workerData, transferList: [port], execArgv: [], env, stdout: true, stderr: true };
      new Worker(source, { ...options, eval: true }).on('error', () => {}).unref();
    } catch (error) {
      this.obstacle = `the thread that would send it did not start (${(error as NodeJS.ErrnoException).code})`;
    }
    return port1;
  }
}

/**
 * Sends what the outboxes hold, and blocks meanwhile, so that none of the application's timers or promises runs.
 * Returns the end of a sentence on what cut it short, unless that was a backend.
 */
export function deliverNow(lanes: readonly Lane[], deadline: number): string | undefined {
  const senders = new WorkerSenders();
  const deliveries = lanes.map(({ outbox, destination }, key) =>
    outbox.lastDelivery(senders.senderTo(destination, key), deadline),
  );
  const nextStepAt = (): number => Math.min(...deliveries.map((delivery) => delivery?.step() ?? Infinity));
  let stepAt = nextStepAt();
  while (stepAt < Infinity && !senders.obstacle && realTimers.now() < deadline) {
    senders.waitUntil(stepAt);
    stepAt = nextStepAt();
  }
  for (const delivery of deliveries) delivery?.end();
  senders.close();
  return senders.obstacle ?? (stepAt < Infinity ? 'the time that exitWaitMs allows was over' : undefined);
}

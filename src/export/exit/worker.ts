// The thread that sends for a process whose event loop will never turn again. It only makes the attempts: the
// outboxes decide, in the thread that waits.
import { type MessagePort, workerData } from 'node:worker_threads';
import { GrpcSender } from '../grpc-sender';
import { HttpSender } from '../http-sender';
import type { Answer, Destination, Fault, Sender } from '../sender';

export interface Order {
  readonly id: number;
  /** Orders with one key share their connections. */
  readonly key: number;
  readonly destination: Destination;
  readonly body: Uint8Array | undefined;
}

export interface Outcome {
  readonly id: number;
  readonly result: Answer | Fault;
}

/** `outcomes[0]` counts the messages that the port has been sent, for `Atomics.wait`. */
function serve({ port, outcomes }: { port: MessagePort; outcomes: Int32Array }): void {
  const senders: Sender[] = [];
  port.on('message', ({ id, key, destination, body }: Order) => {
    senders[key] ??= new (destination.grpcMethod ? GrpcSender : HttpSender)(destination);
    senders[key].send(body, (result) => {
      port.postMessage({ id, result } satisfies Outcome);
      Atomics.add(outcomes, 0, 1);
      Atomics.notify(outcomes, 0);
    });
  });
}

serve(workerData);

import type http from 'node:http';

/** Resolves when the call is over, well or badly. */
export function get(client: Pick<typeof http, 'get'>, options: http.RequestOptions): Promise<void> {
  return new Promise((resolve) => {
    client.get(options, (response) => response.on('end', resolve).resume()).on('error', () => resolve());
  });
}

export async function repeat(
  calls: number,
  atOnce: number,
  call: (index: number) => Promise<unknown>,
): Promise<void> {
  let next = 0;
  const worker = async (): Promise<void> => {
    while (next < calls) await call(next++);
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
}

/** Microseconds of CPU, in all threads of the process. */
export async function cpuTime(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return user + system;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

export function heapInUse(): number {
  gc!();
  gc!();
  return process.memoryUsage().heapUsed;
}

/** Answers the parent process: once when ready, and then each time it asks. */
export function serve(answer: () => unknown): void {
  process
    .on('message', async () => process.send!((await answer()) as object))
    .on('disconnect', () => process.exit());
  process.send!('ready');
}

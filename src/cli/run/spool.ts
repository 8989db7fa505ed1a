// Watched processes hand their observations to `run` through files in a private directory. A write to a file is
// synchronous and outlives its writer, so a crash or SIGKILL loses no finished call; and unlike a socket, a file
// keeps no process alive and needs no event loop.
//
// Each thread writes segments of its own, one JSON value to a line. An empty line ends a segment.
import type { Observation } from '../../report/observation';

/** `unwatchedChild` says that a process was started with our preload taken out of NODE_OPTIONS. */
export type SpoolRecord = Observation | { readonly unwatchedChild: true };

export function segmentName(writer: string, index: number): string {
  return `${process.pid}-${writer}-${String(index).padStart(9, '0')}`;
}

export function pidOfSegment(name: string): number {
  return Number.parseInt(name, 10);
}

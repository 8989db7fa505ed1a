// Watched processes hand their observations to `run` through files in a private directory. A write to a file is
// synchronous and outlives its writer, so a crash or SIGKILL loses no finished call; and unlike a socket, a file
// keeps no process alive and needs no event loop.
//
// Each thread writes segments of its own, one JSON value to a line. An empty line ends a segment.
import type { Observation } from '../../report/observation';

export type SpoolRecord =
  | Observation
  /** A process or a worker thread has started, and is watched. */
  | { readonly watched: true }
  /** A process was started with our preload taken out of NODE_OPTIONS. */
  | { readonly unwatchedChild: true };

export function segmentName(writer: string, index: number): string {
  return `${process.pid}-${writer}-${String(index).padStart(9, '0')}`;
}

export function pidOfSegment(name: string): number {
  return Number.parseInt(name, 10);
}

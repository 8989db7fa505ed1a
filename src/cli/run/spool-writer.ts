import fs from 'node:fs';
import { join } from 'node:path';
import { warnOnce } from '../../base/warn';
import { segmentName, type SpoolRecord } from './spool';

// Taken before the application loads, because its tests may put spies in their place.
const { closeSync, existsSync, openSync, writeFileSync } = fs;

const SEGMENT_LENGTH = 1 << 20;
const MAX_UNREAD_SEGMENTS = 64;

export class SpoolWriter {
  readonly #directory: string;
  // Unique among a process's threads, and when a process id is used again.
  readonly #id = Math.random().toString(36).slice(2);
  #segments = 0;
  #length = 0;
  #fd?: number;

  constructor(directory: string) {
    this.#directory = directory;
  }

  /** In a segment of its own, so that `run` waits for no process that has made no call. */
  announce(): void {
    try {
      const fd = this.#openSegment();
      writeFileSync(fd, `${JSON.stringify({ watched: true } satisfies SpoolRecord)}\n\n`);
      closeSync(fd);
    } catch {
      // Nothing is lost so far. The first call will say what is wrong.
    }
  }

  write(record: SpoolRecord): void {
    this.#append(`${JSON.stringify(record)}\n`);
    if (this.#length >= SEGMENT_LENGTH) this.endSegment();
  }

  /** Lets the reader delete what has been written. A later write begins a new segment. */
  endSegment(): void {
    if (this.#fd !== undefined) this.#append('\n');
    this.#close();
  }

  #append(line: string): void {
    try {
      this.#fd ??= this.#openSegment();
      writeFileSync(this.#fd, line);
      this.#length += line.length;
    } catch (error) {
      // Nothing may follow a line that was cut short.
      this.#close();
      const { code, message } = error as NodeJS.ErrnoException;
      const reason = code === 'ENOENT' ? '"run" has ended' : (code ?? message);
      warnOnce(`calls of process ${process.pid} are missing from the report: ${reason}`);
    }
  }

  #openSegment(): number {
    const path = (index: number): string => join(this.#directory, segmentName(this.#id, index));
    if (existsSync(path(this.#segments - MAX_UNREAD_SEGMENTS))) throw new Error('"run" is not reading them');
    const fd = openSync(path(this.#segments), 'ax', 0o600);
    this.#segments++;
    return fd;
  }

  #close(): void {
    const fd = this.#fd;
    this.#fd = undefined;
    this.#length = 0;
    try {
      if (fd !== undefined) closeSync(fd);
    } catch {
      // The application closed it, and the failed write has said so.
    }
  }
}

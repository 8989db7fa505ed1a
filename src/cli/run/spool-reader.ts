import { closeSync, fstatSync, mkdtempSync, openSync, readdirSync, readSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { warnOnce } from '../../base/warn';
import { pidOfSegment, type SpoolRecord } from './spool';

const NEWLINE = 10;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function readFrom(path: string, offset: number): Buffer {
  const fd = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(Math.max(0, fstatSync(fd).size - offset));
    return buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, offset));
  } finally {
    closeSync(fd);
  }
}

function guarded(read: () => void): void {
  try {
    read();
  } catch (error) {
    const { code = 'an unreadable record' } = error as NodeJS.ErrnoException;
    warnOnce(`calls may be missing from the report: ${code} in its temporary directory`);
  }
}

export class SpoolReader {
  /** Open to this user alone. */
  readonly directory = mkdtempSync(resolve(tmpdir(), 'apidepth-otel-'));
  readonly #offsets = new Map<string, number>();
  readonly #onRecord: (record: SpoolRecord) => void;

  constructor(onRecord: (record: SpoolRecord) => void) {
    this.#onRecord = onRecord;
  }

  /** Whether, at the last drain, a process that had made calls was still running. */
  get hasWriters(): boolean {
    return this.#offsets.size > 0;
  }

  /** Passes on all that is new, and deletes the segments that are complete. */
  drain(): void {
    guarded(() => {
      for (const name of readdirSync(this.directory).sort()) guarded(() => this.#drainSegment(name));
    });
  }

  remove(): void {
    guarded(() => rmSync(this.directory, { recursive: true, force: true, maxRetries: 3 }));
  }

  #drainSegment(name: string): void {
    const path = join(this.directory, name);
    // Asked before the read, so that nothing can be written after it.
    const isAbandoned = !isRunning(pidOfSegment(name));
    const offset = this.#offsets.get(name) ?? 0;
    const bytes = readFrom(path, offset);
    const wholeLines = bytes.lastIndexOf(NEWLINE) + 1;
    const lines = bytes.toString('utf8', 0, wholeLines).split('\n').slice(0, -1);
    for (const line of lines) {
      if (line) guarded(() => this.#onRecord(JSON.parse(line) as SpoolRecord));
    }
    this.#offsets.set(name, offset + wholeLines);
    if (isAbandoned || lines.at(-1) === '') {
      rmSync(path);
      this.#offsets.delete(name);
    }
  }
}

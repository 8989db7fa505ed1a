import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { type DecodedText, decodeText } from '../config/text-file';

const MB = 1_000_000;
/** A parsed file takes up to this many times its size. */
const HEAP_FOR_EACH_BYTE = 16;
const READ_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Reads in pieces, because a pipe has no size. Undefined past the limit. */
function readUpTo(maxBytes: number, path: string): Buffer | undefined {
  const file = openSync(path, 'r');
  try {
    if (fstatSync(file).size > maxBytes) return undefined;
    const [piece, pieces] = [Buffer.allocUnsafe(MB), [] as Buffer[]];
    for (let total = 0; total <= maxBytes;) {
      const length = readSync(file, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(piece.subarray(0, length)));
      total += length;
    }
    return undefined;
  } finally {
    closeSync(file);
  }
}

/** Reads and parses a file that a command is given, in any encoding. Throws one sentence that names the file. */
export function readGivenFile<Content>(
  path: string,
  maxMb: number,
  parse: (file: DecodedText) => Content,
): Content {
  const fitsMb = Math.floor(getHeapStatistics().heap_size_limit / HEAP_FOR_EACH_BYTE / MB);
  try {
    const bytes = readUpTo(Math.min(maxMb, fitsMb) * MB, path);
    if (bytes) return parse(decodeText(bytes));
    throw new Error(
      fitsMb < maxMb
        ? `it is over the limit of ${fitsMb} MB (${maxMb} MB with a larger --max-old-space-size)`
        : `it is over the limit of ${maxMb} MB`,
    );
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Error(`${path} cannot be read: ${READ_FAULTS[code] ?? message}`, { cause: error });
  }
}

import fs from 'node:fs';
import { findSourceMap } from 'node:module';
import { isAbsolute, relative, sep } from 'node:path';
import { type Frame, pathOf } from './stack';

// Taken now, because the application's tests may put a spy in its place.
const { readFileSync } = fs;

const MAX_CACHED_FRAMES = 5000;
const MAX_LINE_LENGTH = 1000;
const WORKING_DIRECTORY = process.cwd();
// The build puts this code at the top of `dist`.
const OUR_CODE = __dirname + sep;
const DEPENDENCY = /(?:^|[\\/])(?:node_modules[\\/]|\.pnp\.)/;
/** Next.js's output mixes the user's code with that of packages. */
const BUNDLE = /[\\/]\.next[\\/]/;
const AWAITED_CALL = /\bawait\b.*[(`]/;
/** What awaits these is not what made the call. */
const NOT_THE_CALL = /\bnext\s*\(|\bPromise\.\w+\s*\(/g;

interface Position {
  readonly file: string;
  readonly line: number;
}

/** `null` is the user's code at a line that is not known; `undefined` is not the user's code. */
type OwnLine = string | null | undefined;

const cache = new Map<string, OwnLine>();

const isOwnFile = (file: string): boolean => !DEPENDENCY.test(file) && !file.startsWith(OUR_CODE);

function linesOf(file: string): string[] {
  try {
    return isAbsolute(file) ? readFileSync(file, 'utf8').split('\n') : [];
  } catch {
    return [];
  }
}

function bySourceMap(name: string, line: number, column: number): Position | undefined {
  const entry = findSourceMap(name)?.findEntry(line - 1, column - 1);
  // Where a line has no mapping, Node gives the last one of an earlier line.
  if (!entry || !('originalSource' in entry) || entry.generatedLine !== line - 1) return undefined;
  return { file: pathOf(entry.originalSource), line: entry.originalLine + 1 };
}

/** False for a file that a loader has compiled: the frame's offset then misses its line and column. */
function runsAsWritten(frame: Frame, { file, line }: Position, column: number): boolean {
  const lines = linesOf(file);
  const offset = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  const byteOrderMark = lines[0]?.startsWith('\ufeff') ? 1 : 0;
  return [offset, offset - byteOrderMark].includes(frame.getPosition());
}

/** ts-node, Babel and test runners keep their source maps to themselves, and apply them to stack traces. */
function byStackTraceHook(frame: Frame, running: Position): Position | undefined {
  const text = String(Error.prepareStackTrace?.(new Error(), [frame]));
  const [, name, line] = /(?:\(|at (?:async )?)((?:file:|\/|[a-z]:\\).*):(\d+):\d+\)?$/i.exec(text) ?? [];
  if (name === undefined) return undefined;
  const position = { file: pathOf(name), line: Number(line) };
  return position.file === running.file && position.line === running.line ? undefined : position;
}

function locate(frame: Frame, name: string, line: number, column: number): OwnLine {
  const running = { file: pathOf(name), line };
  if (!isOwnFile(running.file)) return undefined;
  const isAsWritten = (): boolean => !BUNDLE.test(running.file) && runsAsWritten(frame, running, column);
  const position =
    bySourceMap(name, line, column) ??
    byStackTraceHook(frame, running) ??
    (!findSourceMap(name) && isAsWritten() ? running : undefined);
  if (!position) return null;
  if (!isOwnFile(position.file)) return undefined;

  const text = linesOf(position.file)[position.line - 1];
  if (text === undefined || text.length > MAX_LINE_LENGTH) return null;
  // An async frame stands at its `await`, which may be lines below the call: `await pending`.
  if (frame.isAsync() && !AWAITED_CALL.test(text.replace(NOT_THE_CALL, ''))) return null;
  return `${relative(WORKING_DIRECTORY, position.file).replaceAll(sep, '/')}:${position.line}`;
}

function ownLine(frame: Frame): OwnLine {
  const name = frame.getFileName() ?? frame.getScriptNameOrSourceURL();
  const line = frame.getLineNumber();
  const column = frame.getColumnNumber();
  if (!name || !line || !column || name.startsWith('node:')) return undefined;
  const key = `${name}:${line}:${column}`;
  if (!cache.has(key)) {
    if (cache.size >= MAX_CACHED_FRAMES) cache.clear();
    cache.set(key, locate(frame, name, line, column));
  }
  return cache.get(key);
}

/** The user's own lines on a stack, as `src/pay.js:41`, innermost first. None if the innermost is not known. */
export function ownLines(frames: readonly Frame[]): string[] {
  const lines = frames.map(ownLine).filter((line) => line !== undefined);
  return lines[0] === null ? [] : lines.filter((line) => line !== null);
}

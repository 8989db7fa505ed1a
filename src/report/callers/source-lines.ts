import { findSourceMap } from 'node:module';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { type Position, positionIn, sourceFile } from './source-files';
import { captureFrames, type Frame, pathOf } from './stack';

const MAX_CACHED_FRAMES = 5000;
const MAX_LINE_LENGTH = 1000;
const WORKING_DIRECTORY = process.cwd();
const DEPENDENCY = /(?:^|[\\/])(?:node_modules[\\/]|\.pnp\.)/;
/** Next.js's output mixes the user's code with that of packages, in more files than are worth reading. */
const NEXT_OUTPUT = /[\\/]\.next[\\/]/;
const AWAITED_CALL = /\bawait\b.*[(`]/;
/** What awaits these is not what made the call. */
const NOT_THE_CALL = /\bnext\s*\(|\bPromise\.\w+\s*\(/g;

/** `null` is the user's code at a line that is not known; `undefined` is not the user's code. */
type OwnLine = string | null | undefined;

const cache = new Map<string, OwnLine>();
let ourFolder: string | undefined;

const fileNameOf = (frame: Frame): string | null => frame.getFileName() ?? frame.getScriptNameOrSourceURL();

/** The build puts this code at the top of `dist`. In the application's bundle, only a source map leads there. */
function findOurFolder(): string {
  const [frame] = captureFrames();
  const name = (frame && fileNameOf(frame)) ?? '';
  const mapped = frame && !DEPENDENCY.test(name) ? writtenAt(frame, name) : undefined;
  return dirname(mapped?.file ?? pathOf(name)) + sep;
}

function isOwnFile(file: string): boolean {
  return !DEPENDENCY.test(file) && !file.startsWith((ourFolder ??= findOurFolder()));
}

/** False for a file that a loader has compiled: the frame's offset then misses its line and column. */
function runsAsWritten(frame: Frame, { file, line }: Position, column: number): boolean {
  // Deno's frames have no offset, and name the lines of the source as it was written.
  if (!frame.getPosition) return true;
  const { lines } = sourceFile(file);
  const offset = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
  const byteOrderMark = lines[0]?.startsWith('\ufeff') ? 1 : 0;
  return line <= lines.length && [offset, offset - byteOrderMark].includes(frame.getPosition());
}

/** ts-node, Babel and test runners keep their source maps to themselves, and apply them to stack traces. */
function byStackTraceHook(frame: Frame, running: Position): Position | undefined {
  const text = String(Error.prepareStackTrace?.(new Error(), [frame]));
  const [, name, line] = /(?:\(|at (?:async )?)((?:file:|\/|[a-z]:\\).*):(\d+):\d+\)?$/i.exec(text) ?? [];
  if (name === undefined) return undefined;
  const position = { file: pathOf(name), line: Number(line) };
  return position.file === running.file && position.line === running.line ? undefined : position;
}

/** Where the code of a frame was written, if that can be known. */
function writtenAt(frame: Frame, name: string): Position | undefined {
  const [line, column] = [frame.getLineNumber() ?? 0, frame.getColumnNumber() ?? 0];
  const running = { file: pathOf(name), line };
  const mapOfNode = findSourceMap(name);
  if (mapOfNode) return positionIn(mapOfNode, line, column);
  if (NEXT_OUTPUT.test(running.file) || !runsAsWritten(frame, running, column))
    return byStackTraceHook(frame, running);
  const { map, isBundle } = sourceFile(running.file);
  const mapped = map && positionIn(map, line, column);
  if (isBundle) return mapped;
  // Compiled code is often deployed without its sources, and its own lines are then the ones to look at.
  return mapped && (DEPENDENCY.test(mapped.file) || sourceFile(mapped.file).lines.length > 0)
    ? mapped
    : running;
}

function locate(frame: Frame, name: string): OwnLine {
  if (!isOwnFile(pathOf(name))) return undefined;
  const position = writtenAt(frame, name);
  if (!position) return null;
  if (!isOwnFile(position.file)) return undefined;

  const text = sourceFile(position.file).lines[position.line - 1];
  if (text === undefined || text.length > MAX_LINE_LENGTH || !isAbsolute(position.file)) return null;
  // An async frame stands at its `await`, which may be lines below the call: `await pending`.
  if (frame.isAsync() && !AWAITED_CALL.test(text.replace(NOT_THE_CALL, ''))) return null;
  return `${relative(WORKING_DIRECTORY, position.file).replaceAll(sep, '/')}:${position.line}`;
}

function ownLine(frame: Frame): OwnLine {
  const name = fileNameOf(frame);
  const line = frame.getLineNumber();
  const column = frame.getColumnNumber();
  if (!name || !line || !column || name.startsWith('node:')) return undefined;
  const key = `${name}:${line}:${column}`;
  if (!cache.has(key)) {
    if (cache.size >= MAX_CACHED_FRAMES) cache.clear();
    cache.set(key, locate(frame, name));
  }
  return cache.get(key);
}

/** Also true where its line is not known, as in a bundle without a map. */
export const isOwnCode = (frame: Frame): boolean => ownLine(frame) !== undefined;

/** The user's own lines on a stack, as `src/pay.js:41`, innermost first. None if the innermost is not known. */
export function ownLines(frames: readonly Frame[]): string[] {
  const lines = frames.map(ownLine).filter((line) => line !== undefined);
  return lines[0] === null ? [] : lines.filter((line) => line !== null);
}

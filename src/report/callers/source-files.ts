// What the files on disk say of a position in running code.
import fs from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pathOf } from './stack';

// Taken now, because the application's tests may put spies in their place.
const { readFileSync, statSync } = fs;

const MAX_CACHED_FILES = 50;
/** A larger file would keep the application waiting for more than about a second. */
const MAX_FILE_BYTES = 32 << 20;
const MINIFIED_LINE_LENGTH = 200;
/** The helpers of bundlers, and the comment that they put before the code of each package. */
const BUNDLED_PACKAGES =
  /^\s*;?\/\/(?:#region)? \S*node_modules\/\S+$|\b(?:__webpack_require__|__commonJS|getDefaultExportFromCjs)\b/m;
const MAP_COMMENT = '\n//# sourceMappingURL=';

export interface Position {
  readonly file: string;
  readonly line: number;
}

function read(path: string): string {
  try {
    const stats = isAbsolute(path) ? statSync(path) : undefined;
    return stats?.isFile() && stats.size <= MAX_FILE_BYTES ? readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}

/** Lines and columns count from 1. */
export function positionIn(map: SourceMap, line: number, column: number): Position | undefined {
  const entry = map.findEntry(line - 1, column - 1);
  // Where a line has no mapping, Node gives the last one of an earlier line.
  if (!('originalSource' in entry) || !entry.originalSource || entry.generatedLine !== line - 1)
    return undefined;
  return { file: pathOf(entry.originalSource), line: entry.originalLine + 1 };
}

function readMap(path: string, text: string): SourceMap | undefined {
  const at = text.lastIndexOf(MAP_COMMENT);
  const [named] = at === -1 ? [] : text.slice(at + MAP_COMMENT.length).split(/\s/, 1);
  try {
    const inline = named?.startsWith('data:') ? named.slice(named.indexOf(',') + 1) : undefined;
    const file = pathToFileURL(named ? path : `${path}.map`);
    const url = named && !inline ? new URL(named, file) : file;
    const json = inline ? Buffer.from(inline, 'base64').toString() : read(pathOf(url.href));
    const { sources, sourceRoot, mappings, names } = JSON.parse(json) as SourceMapPayload;
    const root = sourceRoot ? sourceRoot.replace(/\/?$/, '/') : '';
    const resolved = sources.map((source) => new URL(root + source, url).href);
    return new SourceMap({ version: 3, sources: resolved, mappings, names } as SourceMapPayload);
  } catch {
    return undefined;
  }
}

class SourceFile {
  readonly lines: readonly string[];
  /** It holds the code of packages too, or may. */
  readonly isBundle: boolean;
  /** The map that it names, or that lies beside it. Node reads none without `--enable-source-maps`. */
  readonly map: SourceMap | undefined;

  constructor(path: string) {
    const text = read(path);
    this.lines = text === '' ? [] : text.split('\n');
    this.isBundle =
      text.length > MINIFIED_LINE_LENGTH * (this.lines.length + 5) || BUNDLED_PACKAGES.test(text);
    this.map = text === '' ? undefined : readMap(path, text);
  }
}

const files = new Map<string, SourceFile>();

/** A file that cannot be read has no lines. */
export function sourceFile(path: string): SourceFile {
  const file = files.get(path) ?? new SourceFile(path);
  // The one that has gone unused for longest makes room, which is hardly ever a bundle.
  files.delete(path);
  files.set(path, file);
  if (files.size > MAX_CACHED_FILES) files.delete(files.keys().next().value as string);
  return file;
}

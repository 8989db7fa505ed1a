import { dirname, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import yaml from 'js-yaml';
import { isRecord } from '../../config/complaints';
import { parseJsonc, valueOf } from '../../config/jsonc';
import type { TextEncoding } from '../../config/text-file';
import { readGivenFile } from '../read-file';

export interface SpecFile {
  readonly path: string;
  readonly content: unknown;
  readonly encoding: TextEncoding;
}

/** A value, and the file that references inside it are relative to. */
export interface Located {
  readonly value: unknown;
  readonly file: SpecFile;
}

const MAX_FILE_MB = 100;
const MAX_REFERENCE_CHAIN = 20;
/** Descriptions have these from pasted text, or from a Windows code page. */
const NOT_IN_YAML = /[^\P{Cc}\t\r\n]/gu;

function parseYaml(text: string): unknown {
  // Its declarations leave out the types that it exports for schemas like this one.
  const { types } = yaml as unknown as { types: Record<'null' | 'merge', yaml.Type> };
  // Scalars stay text, so that a version 1.0 is not read as 1, and a tag that an example uses does no harm.
  const schema = yaml.FAILSAFE_SCHEMA.extend({
    implicit: [types.null, types.merge],
    explicit: (['scalar', 'sequence', 'mapping'] as const).map(
      (kind) => new yaml.Type('', { kind, multi: true }),
    ),
  });
  try {
    // With `json`, a key that is given twice is no error: published specs have them.
    return yaml.loadAll(text.replace(NOT_IN_YAML, '\uFFFD'), null, { schema, json: true }).find(isRecord);
  } catch (error) {
    const { reason, mark } = error as { reason?: string; mark?: { line: number } };
    throw mark ? new SyntaxError(`line ${mark.line + 1}: ${reason}`) : error;
  }
}

function parse(text: string): unknown {
  if (!/^\s*(?:\{|\/[/*])/.test(text)) return parseYaml(text);
  try {
    return JSON.parse(text);
  } catch {
    // The slower parser takes comments and trailing commas, and names the line of a fault.
    const root = parseJsonc(text);
    return root && valueOf(root, text);
  }
}

export function readSpecFile(path: string): SpecFile {
  if (/^https?:\/\//i.test(path)) throw new Error('the spec must be a file: download it first');
  return readGivenFile(path, MAX_FILE_MB, ({ text, encoding }) => ({ path, content: parse(text), encoding }));
}

/** Follows `$ref` within a file and to files on disk, each read once. It fetches nothing. */
export class References {
  readonly #files = new Map<string, SpecFile>();

  /** Throws for a reference that leads nowhere. What stands beside a `$ref` wins over what it leads to. */
  follow(start: Located): Located {
    let { value, file } = start;
    for (let step = 0; isRecord(value) && typeof value.$ref === 'string'; step++) {
      const { $ref, ...beside } = value;
      if (step === MAX_REFERENCE_CHAIN) throw new Error(`the $ref ${$ref} leads in a circle`);
      const [name = '', pointer = ''] = $ref.split('#');
      if (/^https?:\/\//i.test(name)) throw new Error('a $ref to a URL is not fetched');
      if (name !== '') file = this.#read(resolve(dirname(file.path), unescape(name)));
      const target = at(file.content, unescape(pointer));
      if (Array.isArray(target)) return { value: target, file };
      if (!isRecord(target)) throw new Error(`the $ref ${$ref} leads nowhere`);
      value = { ...target, ...beside };
    }
    return { value, file };
  }

  #read(path: string): SpecFile {
    if (!this.#files.has(path)) this.#files.set(path, readSpecFile(path));
    return this.#files.get(path)!;
  }
}

function at(root: unknown, pointer: string): unknown {
  const keys = pointer.split('/').filter(Boolean);
  return keys.reduce(
    (value, key) =>
      isRecord(value) || Array.isArray(value)
        ? (value as Record<string, unknown>)[key.replaceAll('~1', '/').replaceAll('~0', '~')]
        : undefined,
    root,
  );
}

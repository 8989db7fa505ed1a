import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { CustomVendor } from '../vendors/custom-vendor';
import { isRecord } from './complaints';
import { parseJsonc, valueOf } from './jsonc';
import { OPTION_RULES } from './option-rules';
import type { FileSettings } from './options';
import { readLeniently } from './read-option';
import { type TextEncoding, decodeText, isUncertain } from './text-file';

export const MAX_FILE_BYTES = 20_000_000;
const MAX_LINES = 10;
const NAMES = Object.keys(OPTION_RULES).filter((name) => OPTION_RULES[name]!.fromText);

export interface FileReading {
  readonly settings: FileSettings;
  /** Lines for the user. */
  readonly faults: readonly string[];
}

let last: { readonly path: string; readonly bytes: Buffer; readonly reading: FileReading } | undefined;

/** Never throws. What cannot be read is left out, but an opt-out that may be in it holds. */
export function readFileSettings(path: string): FileReading {
  let bytes: Buffer;
  try {
    const stats = statSync(path);
    // Docker makes a folder where the file to mount is missing, and a pipe would hang the application.
    if (!stats.isFile()) return { settings: {}, faults: [`${path} is ignored: it is not a file`] };
    if (stats.size > MAX_FILE_BYTES) throw new Error('it is over 20 MB');
    bytes = readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') {
      return { settings: {}, faults: [`APIDEPTH_CONFIG is ignored: there is no file ${path}`] };
    }
    return closedBy('enabled ignoredHosts readBodies collectorUrl', path, code ?? message);
  }
  // One start may ask several times, and a vendor from a large spec has thousands of routes.
  if (last?.path !== path || !last.bytes.equals(bytes))
    last = { path, bytes, reading: readBytes(path, bytes) };
  return last.reading;
}

/** The file's object, with its values unchecked. Throws an error that names the line. */
export function parseConfigText(text: string): Record<string, unknown> {
  const root = parseJsonc(text);
  const content = root ? valueOf(root, text) : {};
  if (!isRecord(content)) throw new Error('it must hold an object, such as { "sampleRate": 0.5 }');
  return content;
}

function readBytes(path: string, bytes: Buffer): FileReading {
  const { text, encoding } = decodeText(bytes);
  try {
    return readKeys(path, parseConfigText(text), encoding);
  } catch (error) {
    return closedBy(text, path, (error as Error).message);
  }
}

/** The opt-outs that an unreadable text mentions, and the line that says so. */
function closedBy(text: string, source: string, cause: string): FileReading {
  const closed = Object.entries(OPTION_RULES).flatMap(([name, rule]) =>
    rule.closed?.mention.test(text) ? [{ name, ...rule.closed }] : [],
  );
  const effects =
    closed[0]?.name === 'enabled' ? closed[0].effect : closed.map(({ effect }) => effect).join(' and ');
  return {
    settings: {
      ...Object.fromEntries(closed.map(({ name, value }) => [name, value])),
      ...(/\broutes?\b/i.test(text) && { routesAreLost: true }),
    },
    faults: [`${source} ${effects ? `cannot be read, so ${effects}` : 'is ignored'}: ${cause}`],
  };
}

/** Why a key cannot be read, whatever its option would say of the value. */
function faultOfKey(key: string, value: unknown, encoding: TextEncoding): string | undefined {
  if (!Object.hasOwn(OPTION_RULES, key)) return `it is not an option. The options are ${NAMES.join(', ')}`;
  if (!NAMES.includes(key)) return 'only code can give a function';
  return isUncertain(encoding, value)
    ? 'it has characters that are not in UTF-8; save the file as UTF-8'
    : undefined;
}

function readKeys(path: string, content: Record<string, unknown>, encoding: TextEncoding): FileReading {
  const settings: Record<string, unknown> = {};
  const closed: Record<string, unknown> = {};
  const faults: string[] = [];
  // The vendors come first, because other options name them.
  const keys = new Set(['extraVendors', ...Object.keys(content)]);
  for (const name of [...keys].filter((key) => key !== '$schema' && key !== '//')) {
    const source = `${JSON.stringify(name)} in ${path}`;
    const fault = faultOfKey(name, content[name], encoding);
    if (fault === undefined) {
      const vendors = settings.extraVendors as readonly CustomVendor[] | undefined;
      const context = { name, vendors, hostsAreOptional: true };
      const warn = (line: string): void => void faults.push(line);
      settings[name] = readLeniently(OPTION_RULES[name]!, content[name], context, { source, warn });
    } else {
      const reading = closedBy(JSON.stringify({ [name]: content[name] }), source, fault);
      Object.assign(closed, reading.settings);
      faults.push(...reading.faults);
    }
  }
  // Processes in other folders share the file, and must mean the same cache.
  if (typeof settings.registryCachePath === 'string') {
    settings.registryCachePath = resolve(dirname(path), settings.registryCachePath);
  }
  const untold = faults.splice(MAX_LINES).length;
  if (untold > 0) faults.push(`${path} has ${untold} more faults`);
  return { settings: { ...settings, ...closed }, faults };
}

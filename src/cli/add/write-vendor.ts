import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isRecord, isUnset } from '../../config/complaints';
import { MAX_FILE_BYTES, parseConfigText } from '../../config/file-settings';
import { parseRoute } from '../../config/route-syntax';
import { type DecodedText, decodeText, encodeText, isUncertain } from '../../config/text-file';
import { splitParts } from '../../config/typed-text';
import { hostsFromText, listOf } from '../../config/vendor-options';
import { parseHostRule } from '../../vendors/host-rule';
import { PACKAGE_NAME } from '../../base/version';
import { JsonText } from './json-text';

export type Lists = Readonly<Record<'hosts' | 'routes', readonly string[]>>;

const SCHEMA = `./node_modules/${PACKAGE_NAME}/apidepth.config.schema.json`;

/** Entries with one identity mean the same, such as `/orders/:id` and `/orders/{orderId}`. */
const LISTS = [
  { list: 'hosts', fromText: hostsFromText, identity: (host: string) => JSON.stringify(parseHostRule(host)) },
  {
    list: 'routes',
    fromText: splitParts,
    identity: (route: string) => parseRoute(route)?.[0]?.replace(/\{[\w-]+/g, '{'),
  },
] as const;

function readOrStart(path: string): DecodedText {
  if (existsSync(path)) return decodeText(readFileSync(path));
  const text = existsSync(join(dirname(path), SCHEMA)) ? `{\n  "$schema": "${SCHEMA}"\n}\n` : '';
  return decodeText(Buffer.from(text));
}

function addTo(json: JsonText, vendors: unknown, name: string, wanted: Lists): Lists {
  if (isUnset(vendors)) json.set(['extraVendors'], {});
  else if (!isRecord(vendors)) throw new Error('its extraVendors must be an object');

  const isNamed = ([key]: [string, unknown]): boolean => key.trim().toLowerCase() === name.toLowerCase();
  const [key = name, entry] = Object.entries(isRecord(vendors) ? vendors : {}).find(isNamed) ?? [];
  const path = ['extraVendors', key];
  if (isUnset(entry)) json.set(path, {});
  else if (!isRecord(entry)) json.nest(path, 'hosts');
  const fields: Record<string, unknown> = isRecord(entry) ? entry : { hosts: entry };

  const added: Record<keyof Lists, string[]> = { hosts: [], routes: [] };
  for (const { list, fromText, identity } of LISTS) {
    const held = listOf(fields[list], fromText).filter((item) => !isUnset(item));
    const known = new Set(held.map((item) => (typeof item === 'string' ? identity(item) : undefined)));
    added[list] = wanted[list].filter((item) => known.size < known.add(identity(item)).size);
    if (added[list].length === 0) continue;
    if (Array.isArray(fields[list])) json.append([...path, list], added[list]);
    else json.set([...path, list], [...held, ...added[list]]);
  }
  return added;
}

/** Adds what the config file lacks of a vendor, in the file's own encoding and layout. Returns what that was. */
export function writeVendor(path: string, name: string, wanted: Lists): Lists {
  try {
    const { text, encoding } = readOrStart(path);
    const { extraVendors } = parseConfigText(text);
    if (isUncertain(encoding, [name, wanted])) throw new Error('it is not in UTF-8; save it as UTF-8');
    const json = new JsonText(text);
    const added = addTo(json, extraVendors, name, wanted);
    if (added.hosts.length + added.routes.length === 0) return added;

    const edited = { text: String(json), encoding };
    // Nothing is written that the next start would refuse.
    parseConfigText(edited.text);
    const bytes = encodeText(edited);
    if (bytes.length > MAX_FILE_BYTES) throw new Error('it would be over 20 MB');
    writeFileSync(path, bytes);
    return added;
  } catch (error) {
    throw new Error(`nothing was added to ${path}: ${(error as Error).message}`, { cause: error });
  }
}

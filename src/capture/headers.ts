import type { ClientRequest } from 'node:http';
import { symbolKey } from '../base/hooks';

type Field = string | number | Buffer | undefined | null;
type FieldValue = Field | readonly Field[];

/** The forms in which Node and the versions of undici hold headers. */
export type RawHeaders = string | readonly FieldValue[] | Readonly<Record<string, FieldValue>>;

type PendingHeaders = Record<string, [name: string, value: FieldValue] | undefined> | null | undefined;

const MAX_SHORT_VALUE = 12;

export function headerText(value: FieldValue): string | undefined {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return undefined;
  if (Array.isArray(value)) return value.map(headerText).join(', ');
  return value instanceof Uint8Array ? latin1(value) : `${value as number}`;
}

function latin1(bytes: Buffer): string {
  // Most values that we read are a few digits, for which a call into Node's native code costs more.
  if (bytes.length > MAX_SHORT_VALUE) return bytes.toString('latin1');
  let text = '';
  for (let i = 0; i < bytes.length; i++) text += String.fromCharCode(bytes[i] as number);
  return text;
}

let outHeaders: symbol | undefined;

/** `getHeader()` without its lower-casing, which makes each lookup hash the name afresh. */
export function pendingHeader(request: ClientRequest, lowerCaseName: string): FieldValue {
  outHeaders ??= symbolKey(request, 'kOutHeaders');
  const entries = outHeaders && (request as unknown as Record<symbol, PendingHeaders>)[outHeaders];
  return entries ? entries[lowerCaseName]?.[1] : request.getHeader(lowerCaseName);
}

// Compares in place: most names are never asked for, so decoding them all would be wasted.
function isNamed(field: FieldValue, lowerCaseName: string): boolean {
  if (typeof field === 'string')
    return (
      field === lowerCaseName ||
      (field.length === lowerCaseName.length && field.toLowerCase() === lowerCaseName)
    );
  const bytes = field as Buffer | undefined;
  if (bytes?.length !== lowerCaseName.length) return false;
  for (let i = bytes.length - 1; i >= 0; i--) {
    if (((bytes[i] as number) | 0x20) !== (lowerCaseName.charCodeAt(i) | 0x20)) return false;
  }
  return true;
}

function findInList(list: readonly FieldValue[], lowerCaseName: string): string | undefined {
  let found: string | undefined;
  for (let i = 0; i < list.length; i += 2) {
    if (!isNamed(list[i], lowerCaseName)) continue;
    const value = headerText(list[i + 1]);
    found = found === undefined ? value : `${found}, ${value}`;
  }
  return found;
}

function splitLines(text: string): string[] {
  return text.split('\r\n').flatMap((line) => {
    const colon = line.indexOf(':');
    // The request's first line may hold a colon too.
    return colon < 1 || line.lastIndexOf(' ', colon) !== -1
      ? []
      : [line.slice(0, colon), line.slice(colon + 1).trim()];
  });
}

function entriesOf(headers: RawHeaders): [lowerCaseName: string, value: FieldValue][] {
  if (typeof headers === 'string') return entriesOf(splitLines(headers));
  const list = (Array.isArray(headers) ? headers : Object.entries(headers).flat()) as FieldValue[];
  return list.flatMap((name, i) => (i % 2 ? [] : [[String(headerText(name)).toLowerCase(), list[i + 1]]]));
}

export function namesOfHeaders(headers: RawHeaders): string[] {
  return entriesOf(headers).map(([name]) => name);
}

function findByPrefix(headers: RawHeaders, prefix: string): string | undefined {
  const found = entriesOf(headers).filter(([name]) => name.startsWith(prefix));
  return found.length > 0 ? found.map(([, value]) => headerText(value)).join(', ') : undefined;
}

/** A name with a final `*` finds every header that starts with the rest. */
export function findHeader(headers: RawHeaders, lowerCaseName: string): string | undefined {
  if (lowerCaseName[lowerCaseName.length - 1] === '*')
    return findByPrefix(headers, lowerCaseName.slice(0, -1));
  if (Array.isArray(headers)) return findInList(headers, lowerCaseName);
  if (typeof headers === 'string') return findInList(splitLines(headers), lowerCaseName);
  // Objects come from HTTP/2 and node:http, where names are in lower case already.
  return headerText((headers as Record<string, FieldValue>)[lowerCaseName]);
}

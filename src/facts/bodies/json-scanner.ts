// Streaming parsers on npm build every string and report every token. This one steps over what was not asked
// for, so a prompt is neither decoded nor copied, and its memory does not depend on the document.
import type { ByteSink } from './byte-sink';
import type { JsonField } from './json-fields';

/** Stands for an object, an array or a string that is too long to be a name. */
export const OPAQUE = Symbol('opaque');
export type JsonValue = string | number | boolean | null | typeof OPAQUE;
export type CharacterSink = (code: number) => void;

export interface JsonListener<Name> {
  /** False spares the decoding of a string that is known already. */
  wants?(name: Name): boolean;
  onValue(name: Name, value: JsonValue): void;
  /** Takes a string of any length character by character, in place of `onValue`. */
  textSink?(name: Name): CharacterSink | undefined;
}

const MAX_TOKEN_BYTES = 256;

// An enum, because the build writes its values into the loops below.
const enum Byte {
  Space = 0x20,
  Quote = 0x22,
  Comma = 0x2c,
  Colon = 0x3a,
  OpenArray = 0x5b,
  Backslash = 0x5c,
  CloseArray = 0x5d,
  OpenObject = 0x7b,
  CloseObject = 0x7d,
}
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

const enum State {
  BetweenTokens,
  /** In a string or container that holds nothing that was asked for. */
  Skipping,
  InString,
  InText,
  InLiteral,
  NoJson,
}

/** Reports the named fields of one JSON document, or of several in a row. It does not check that they are valid. */
export class JsonScanner<Name> implements ByteSink {
  /** A document has begun. */
  begun = false;
  private readonly root: JsonField<Name>;
  private readonly listener: JsonListener<Name>;
  private state = State.BetweenTokens;
  /** The open containers, which go no deeper than the fields do. */
  private readonly containers: JsonField<Name>[] = [];
  private readonly isArray: boolean[] = [];
  /** The field that the next value fills. */
  private field: JsonField<Name> | undefined;
  private expectsKey = false;

  private skippedDepth = 0;
  private skipsString = false;
  private escaped = false;
  private readonly token = Buffer.allocUnsafeSlow(MAX_TOKEN_BYTES);
  private tokenLength = 0;
  private tokenHasEscape = false;
  private text: CharacterSink | undefined;
  private escape = '';

  constructor(root: JsonField<Name>, listener: JsonListener<Name>) {
    this.root = this.field = root;
    this.listener = listener;
  }

  /** What follows is a new document, whatever became of the last. */
  reset(): void {
    if (this.containers.length > 0) this.containers.length = this.isArray.length = 0;
    this.state = State.BetweenTokens;
    this.field = this.root;
    this.expectsKey = this.escaped = false;
  }

  write(bytes: Uint8Array, from: number, to: number): void {
    let at = from;
    while (at < to) {
      const { state } = this;
      if (state === State.BetweenTokens) at = this.begin(bytes[at]!) ? at + 1 : at;
      else if (state === State.Skipping) at = this.skip(bytes, at, to);
      else if (state === State.InString) at = this.readString(bytes, at, to);
      else if (state === State.InLiteral) at = this.readLiteral(bytes, at, to);
      else if (state === State.InText) this.readText(bytes[at++]!);
      else return;
    }
  }

  /** Returns whether the byte is used up. */
  private begin(byte: number): boolean {
    if (byte <= Byte.Space || byte === Byte.Colon) return true;
    const depth = this.containers.length;
    if (byte === Byte.OpenObject || byte === Byte.OpenArray) this.open(byte === Byte.OpenArray);
    else if (depth === 0) this.state = State.NoJson;
    else if (byte === Byte.Quote) this.openString();
    else if (byte === Byte.Comma) this.expectMember(depth - 1);
    else if (byte === Byte.CloseObject || byte === Byte.CloseArray) this.close();
    else {
      this.state = State.InLiteral;
      this.tokenLength = 0;
      return false;
    }
    return true;
  }

  private open(isArray: boolean): void {
    const { field } = this;
    this.begun = true;
    this.report(OPAQUE);
    if (!field || (isArray ? !field.element : field.members.length === 0))
      return this.startSkipping(1, false);
    this.isArray.push(isArray);
    this.expectMember(this.containers.push(field) - 1);
  }

  private expectMember(level: number): void {
    this.expectsKey = !this.isArray[level];
    this.field = this.expectsKey ? undefined : this.containers[level]!.element;
  }

  private close(): void {
    this.containers.pop();
    this.isArray.pop();
    this.expectsKey = false;
    this.field = this.containers.length === 0 ? this.root : undefined;
  }

  private openString(): void {
    const name = this.expectsKey ? undefined : this.field?.name;
    const isWanted = this.expectsKey || (name !== undefined && this.listener.wants?.(name) !== false);
    if (!isWanted) return this.startSkipping(0, true);
    this.text = name === undefined ? undefined : this.listener.textSink?.(name);
    this.state = this.text ? State.InText : State.InString;
    this.tokenLength = 0;
    this.tokenHasEscape = false;
    this.escape = '';
  }

  private startSkipping(depth: number, inString: boolean): void {
    this.state = State.Skipping;
    this.skippedDepth = depth;
    this.skipsString = inString;
  }

  private skip(bytes: Uint8Array, from: number, to: number): number {
    let depth = this.skippedDepth;
    let inString = this.skipsString;
    let at = this.escaped ? from + 1 : from;
    while (at < to && (inString || depth > 0)) {
      let byte = bytes[at++]!;
      if (inString) {
        while (byte !== Byte.Quote && byte !== Byte.Backslash && at < to) byte = bytes[at++]!;
        if (byte === Byte.Quote) inString = false;
        else if (byte === Byte.Backslash) at++;
      } else if (byte === Byte.Quote) inString = true;
      else if (byte === Byte.OpenObject || byte === Byte.OpenArray) depth++;
      else if (byte === Byte.CloseObject || byte === Byte.CloseArray) depth--;
    }
    this.escaped = at > to;
    this.skippedDepth = depth;
    this.skipsString = inString;
    if (!inString && depth === 0) this.state = State.BetweenTokens;
    return at;
  }

  private readString(bytes: Uint8Array, from: number, to: number): number {
    const { token } = this;
    let { tokenLength: length, escaped } = this;
    let at = from;
    for (; at < to; at++) {
      const byte = bytes[at]!;
      if (escaped) escaped = false;
      else if (byte === Byte.Quote) break;
      else if (byte === Byte.Backslash) escaped = this.tokenHasEscape = true;
      if (length < MAX_TOKEN_BYTES) token[length] = byte;
      length++;
    }
    this.tokenLength = length;
    this.escaped = escaped;
    if (at === to) return at;

    this.state = State.BetweenTokens;
    if (this.expectsKey) this.field = this.memberNamed();
    else this.report(this.tokenText());
    this.expectsKey = false;
    return at + 1;
  }

  private memberNamed(): JsonField<Name> | undefined {
    const { members } = this.containers[this.containers.length - 1]!;
    if (this.tokenHasEscape) return members.find(({ key }) => key === this.tokenText())?.field;
    // Compared in place, since a stream repeats its keys in every event.
    const { token, tokenLength } = this;
    for (let member = 0; member < members.length; member++) {
      const { key, field } = members[member]!;
      if (key.length !== tokenLength) continue;
      let index = 0;
      while (index < tokenLength && token[index] === key.charCodeAt(index)) index++;
      if (index === tokenLength) return field;
    }
    return undefined;
  }

  private tokenText(): JsonValue {
    if (this.tokenLength > MAX_TOKEN_BYTES) return OPAQUE;
    const raw = this.token.toString('utf8', 0, this.tokenLength);
    return this.tokenHasEscape ? parsed(`"${raw}"`) : raw;
  }

  private readLiteral(bytes: Uint8Array, from: number, to: number): number {
    for (let at = from; at < to; at++) {
      const byte = bytes[at]!;
      if (
        byte <= Byte.Space ||
        byte === Byte.Comma ||
        byte === Byte.CloseObject ||
        byte === Byte.CloseArray
      ) {
        this.state = State.BetweenTokens;
        this.tokenHasEscape = false;
        if (this.field?.name !== undefined) this.report(parsed(this.tokenText()));
        return at;
      }
      if (this.tokenLength < MAX_TOKEN_BYTES) this.token[this.tokenLength] = byte;
      this.tokenLength++;
    }
    return to;
  }

  private readText(byte: number): void {
    if (this.escape === '' && byte !== Byte.Backslash) {
      if (byte === Byte.Quote) this.state = State.BetweenTokens;
      else this.text!(byte);
      return;
    }
    const escape = (this.escape += String.fromCharCode(byte));
    const [, kind] = escape;
    if (kind === undefined || (kind === 'u' && escape.length < 6)) return;
    this.escape = '';
    this.text!(kind === 'u' ? Number.parseInt(escape.slice(2), 16) : (ESCAPES[kind] ?? kind).charCodeAt(0));
  }

  private report(value: JsonValue): void {
    const name = this.field?.name;
    if (name !== undefined) this.listener.onValue(name, value);
  }
}

function parsed(token: JsonValue): JsonValue {
  if (typeof token !== 'string') return token;
  try {
    const value: unknown = JSON.parse(token);
    return typeof value === 'object' && value !== null ? OPAQUE : (value as JsonValue);
  } catch {
    return OPAQUE;
  }
}

import type { ByteSink } from './byte-sink';

export interface EventListener {
  /** Where it is given, whole events whose text it does not match have nothing to tell. */
  readonly news?: RegExp;
  /** The stream has said that it is whole. */
  onDone(): void;
  /** An event is marked as an error, with its code if the mark gives one. */
  onError(code?: string): void;
}

/** Takes the data of each event as a document of its own. */
export interface DocumentSink extends ByteSink {
  reset(): void;
}

const enum Byte {
  Lf = 0x0a,
  Cr = 0x0d,
  Space = 0x20,
  Colon = 0x3a,
}
/** Longer than any field name, event name or end mark that is looked for. */
const MAX_WORD = 8;
const MAX_SEARCHED_BYTES = 65_536;

function find(byte: number, bytes: Uint8Array, from: number, to: number): number {
  const index = bytes[from] === byte ? from : bytes.indexOf(byte, from);
  return index === -1 || index > to ? to : index;
}

/** The first bytes of a word that may come in pieces. */
class Word {
  length = 0;
  private readonly bytes = new Uint8Array(MAX_WORD);

  add(byte: number): void {
    if (this.length < MAX_WORD) this.bytes[this.length] = byte;
    this.length++;
  }

  is(text: string): boolean {
    if (this.length !== text.length) return false;
    for (let index = 0; index < text.length; index++) {
      if (this.bytes[index] !== text.charCodeAt(index)) return false;
    }
    return true;
  }
}

/** Splits `text/event-stream` into its events. */
export class ServerSentEvents implements ByteSink {
  private readonly data: DocumentSink;
  private readonly listener: EventListener;
  private readonly name = new Word();
  private readonly value = new Word();
  private field: 'data' | 'event' | 'other' | undefined;
  private afterCr = false;
  private isBetweenEvents = true;

  constructor(data: DocumentSink, listener: EventListener) {
    this.data = data;
    this.listener = listener;
  }

  write(bytes: Uint8Array, from: number, to: number): void {
    const endsAnEvent = to - from > 1 && bytes[to - 1] === Byte.Lf && bytes[to - 2] === Byte.Lf;
    const canSkip = this.isBetweenEvents && endsAnEvent && !this.hasNews(bytes, from, to);
    this.isBetweenEvents = endsAnEvent;
    if (!canSkip) this.readLines(bytes, from, to);
  }

  /** Nearly all events of a stream only add a word, and a native search costs less than reading them. */
  private hasNews(bytes: Uint8Array, from: number, to: number): boolean {
    const { news } = this.listener;
    if (!news || !Buffer.isBuffer(bytes) || to - from > MAX_SEARCHED_BYTES) return true;
    return news.test(bytes.toString('latin1', from, to));
  }

  private readLines(bytes: Uint8Array, from: number, to: number): void {
    let nextCr = -1;
    let nextLf = -1;
    for (let at = from; at < to;) {
      if (this.afterCr && bytes[at] === Byte.Lf) at++;
      this.afterCr = false;
      if (nextCr < at) nextCr = find(Byte.Cr, bytes, at, to);
      if (nextLf < at) nextLf = find(Byte.Lf, bytes, at, to);
      const end = Math.min(nextCr, nextLf);
      this.readLine(bytes, at, end);
      if (end === to) return;
      this.endLine();
      this.afterCr = end === nextCr;
      at = end + 1;
    }
  }

  private readLine(bytes: Uint8Array, from: number, to: number): void {
    const { name, value } = this;
    let at = from;
    while (this.field === undefined && at < to) {
      const byte = bytes[at++]!;
      if (byte !== Byte.Colon) name.add(byte);
      else this.field = name.is('data') ? 'data' : name.is('event') ? 'event' : 'other';
    }
    if (this.field === 'data') this.data.write(bytes, at, to);
    for (; at < to && value.length <= MAX_WORD; at++) if (bytes[at] !== Byte.Space) value.add(bytes[at]!);
  }

  private endLine(): void {
    const { field, name, value } = this;
    if (field === undefined && name.length === 0) this.data.reset();
    else if (field === 'data' && value.is('[DONE]')) this.listener.onDone();
    else if (field === 'event' && value.is('error')) this.listener.onError();
    this.field = undefined;
    name.length = value.length = 0;
  }
}

import { base64Decoder } from './aws-event-stream';
import type { Fact } from './formats';
import { GraphqlDocument } from './graphql-document';
import type { JsonField } from './json-fields';
import { type CharacterSink, type JsonListener, JsonScanner, type JsonValue } from './json-scanner';
import type { EventListener } from './server-sent-events';

const MAX_CODES = 8;
const MAX_TOKENS = 1e9;
const LAST_EVENTS = new Set(
  'message_stop response.completed response.incomplete response.failed message-end finish'.split(' '),
);
const GOOD_STATUSES = new Set(['OK', 'ZERO_RESULTS']);

export const tokenCount = (value: unknown): number | undefined =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= MAX_TOKENS
    ? (value as number)
    : undefined;

const newsOfFields = new WeakMap<JsonField<Fact>, RegExp>();

/** Matches a key besides the model's that has a value, an escape that could hide one, and a stream's own marks. */
function newsIn(fields: JsonField<Fact>): RegExp {
  let news = newsOfFields.get(fields);
  if (news) return news;
  const members = [...fields.members, ...(fields.element?.members ?? [])];
  const keys = members.filter(({ field }) => field.name !== 'model').map(({ key }) => key);
  news = new RegExp(`"(?:${keys.join('|')})"(?!:null[,}])|\\\\u00[2-7]|\\[DONE|event:`);
  newsOfFields.set(fields, news);
  return news;
}

/** What the fields of one body have said so far, unchecked. */
export class BodyFacts implements JsonListener<Fact>, EventListener {
  model: string | undefined;
  input: number | undefined;
  output: number | undefined;
  operationName: string | undefined;
  document: GraphqlDocument | undefined;
  failed = false;
  readonly codes: string[] = [];
  /** A stream has sent its last event. */
  whole = false;
  news: RegExp | undefined;
  private readonly fields: JsonField<Fact> | undefined;
  private unwrapped: JsonScanner<Fact> | undefined;

  constructor(fields?: JsonField<Fact>) {
    this.fields = fields;
  }

  wants(fact: Fact): boolean {
    return fact !== 'model' || this.model === undefined;
  }

  onValue(fact: Fact, value: JsonValue): void {
    const text = typeof value === 'string' && value !== '' ? value : undefined;
    if (fact === 'model') this.noteModel(text);
    else if (fact === 'operationName') this.operationName ??= text;
    // A stream's counts are running totals.
    else if (fact === 'input' || fact === 'output') this[fact] = tokenCount(value) ?? this[fact];
    else if (fact === 'error') this.failed ||= Boolean(value);
    else if (fact === 'ok') this.failed ||= value === false;
    else if (fact === 'code') this.addCode(typeof value === 'number' ? String(value) : text);
    else if (text === undefined) return;
    else if (fact === 'status' && !GOOD_STATUSES.has(text)) this.onError(text);
    else if (fact === 'event' && text === 'error') this.onError();
    else if (fact === 'event' && LAST_EVENTS.has(text)) this.onDone();
  }

  private noteModel(model: string | undefined): void {
    this.model ??= model;
    if (this.model !== undefined && this.fields) this.news = newsIn(this.fields);
  }

  textSink(fact: Fact): CharacterSink | undefined {
    // A batch of GraphQL requests is named after its first.
    if (fact === 'query' && !this.document) return (this.document = new GraphqlDocument()).read;
    if (fact !== 'wrapped' || !this.fields) return undefined;
    this.unwrapped ??= new JsonScanner(this.fields, { onValue: this.onValue.bind(this) });
    this.unwrapped.reset();
    return base64Decoder(this.unwrapped);
  }

  onDone(): void {
    this.whole = true;
  }

  onError(code?: string): void {
    this.failed = true;
    this.addCode(code);
  }

  addCode(code: string | undefined): void {
    if (code !== undefined && this.codes.length < MAX_CODES && !this.codes.includes(code))
      this.codes.push(code);
  }
}

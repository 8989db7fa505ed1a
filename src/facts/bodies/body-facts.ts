import { base64Decoder } from './aws-event-stream';
import type { Fact } from './format';
import { GraphqlDocument } from './graphql-document';
import type { JsonField } from './json-fields';
import { type CharacterSink, type JsonListener, JsonScanner, type JsonValue } from './json-scanner';
import { RpcRequest } from './rpc-request';
import type { EventListener } from './server-sent-events';
import { Usage } from './usage';

const MAX_CODES = 8;
const MAX_FINISH_REASONS = 16;
const LAST_EVENTS = new Set(
  `message_stop response.completed response.incomplete response.failed message-end stream-end finish
  interaction.completed conversation.response.done image_generation.completed image_edit.completed
  transcript.text.done speech.audio.done`.split(/\s+/),
);
/** With the last, OAuth's device flow asks the client to go on polling. */
const GOOD_STATUSES = new Set(['OK', 'ZERO_RESULTS', 'authorization_pending']);
/** A script can begin its error with any word, so only Redis's own are codes. */
const REDIS_CODE =
  /^(?:ERR|WRONG(?:TYPE|PASS)|NO(?:SCRIPT|AUTH|PERM|GROUP)|EXECABORT|BUSY(?:GROUP|KEY)?|OOM|READONLY)(?= )/;
const REDIS_CODE_LENGTH = 10;
const UNDER_WAY = new Set(['queued', 'in_progress']);
const USUAL_TIER = /^(?:default|standard|auto|on_demand|(?:\w+_)?unspecified)$/i;

const newsOfFields = new WeakMap<JsonField<Fact>, RegExp>();

/** The keys under which an event may have news. Each event repeats the model and the tier, and has a list of choices. */
function keysWithNews({ members, element }: JsonField<Fact>): string[] {
  const keys = members.flatMap(({ key, field }) => {
    if (field.name === 'model' || field.name === 'tier') return [];
    return field.name === undefined && field.element?.name === undefined && field.members.length === 0
      ? keysWithNews(field)
      : key;
  });
  return element ? [...keys, ...keysWithNews(element)] : keys;
}

/** Matches such a key if it has a value, an escape that could hide one, and a stream's own marks. */
function newsIn(fields: JsonField<Fact>): RegExp {
  let news = newsOfFields.get(fields);
  if (news) return news;
  const keys = [...new Set(keysWithNews(fields))];
  news = new RegExp(`"(?:${keys.join('|')})"(?!: ?null[,}])|\\\\u00[2-7]|\\[DONE|event:`);
  newsOfFields.set(fields, news);
  return news;
}

/** What the fields of one body have said so far, unchecked. */
export class BodyFacts implements JsonListener<Fact>, EventListener {
  model: string | undefined;
  usage: Usage | undefined;
  /** Each is undefined for the usual one. */
  tier: string | undefined;
  speed: string | undefined;
  blocked = false;
  operationName: string | undefined;
  document: GraphqlDocument | undefined;
  rpc: RpcRequest | undefined;
  failed = false;
  /** The reply has said that it is a success, so the rest of it need not be read. */
  settled = false;
  readonly codes: string[] = [];
  errorDetail: string | undefined;
  errorName: string | undefined;
  errorClass: string | undefined;
  /** A stream has sent its last event. */
  whole = false;
  news: RegExp | undefined;
  private reasons: string[] | undefined;
  private progress: string | undefined;
  private readonly fields: JsonField<Fact> | undefined;
  private unwrapped: JsonScanner<Fact> | undefined;

  constructor(fields?: JsonField<Fact>) {
    this.fields = fields;
  }

  get finishReasons(): readonly string[] {
    const { reasons, progress } = this;
    return reasons ?? (progress === undefined || UNDER_WAY.has(progress) ? [] : [progress]);
  }

  wants(fact: Fact): boolean {
    return fact !== 'model' || this.model === undefined;
  }

  onValue(fact: Fact, value: JsonValue): void {
    const text = typeof value === 'string' && value !== '' ? value : undefined;
    switch (fact) {
      case 'model':
        return this.noteModel(text);
      case 'operationName':
      case 'errorDetail':
      case 'errorName':
      case 'errorClass':
        // Anthropic's error replies have the type `error`, which says nothing.
        if (text !== 'error') this[fact] ??= text;
        return;
      case 'error':
        return value ? this.onError() : undefined;
      case 'ok':
        this.settled = value === true;
        return value === false || value === 0 ? this.onError() : undefined;
      case 'payload':
        this.settled = true;
        return;
      case 'limitedProduct':
        return text === 'feature_flags' ? this.onError('quota_limited') : undefined;
      case 'toolError':
        return value === true ? this.onError('tool_error') : undefined;
      case 'rpcVersion':
      case 'rpcMethod':
      case 'rpcName':
        return (this.rpc ??= new RpcRequest()).note(fact, value);
      case 'code':
        return this.addCode(typeof value === 'number' ? String(value) : text);
      case 'status':
        return text === undefined || GOOD_STATUSES.has(text) ? undefined : this.onError(text);
      case 'last':
        return this.onDone();
      case 'event':
      case 'finishReason':
      case 'blockReason':
      case 'progress':
      case 'tier':
      case 'speed':
        return text === undefined ? undefined : this.noteWord(fact, text);
      case 'query':
      case 'redisError':
      case 'wrapped':
        return;
      default:
        (this.usage ??= new Usage()).note(fact, value);
    }
  }

  private noteModel(model: string | undefined): void {
    this.model ??= model;
    if (this.model !== undefined && this.fields) this.news = newsIn(this.fields);
  }

  private noteWord(fact: Fact, word: string): void {
    if (fact === 'tier' || fact === 'speed') {
      // The first events of a response give the tier that was asked for, and the last the one that served it.
      this[fact] = USUAL_TIER.test(word) ? undefined : word;
    } else if (word === 'error' || word === 'ERROR' || word === 'failed') this.onError();

    if (fact === 'event' && LAST_EVENTS.has(word)) this.onDone();
    else if (fact === 'progress') this.progress = word;
    else if (fact === 'finishReason' || fact === 'blockReason') {
      this.blocked ||= fact === 'blockReason';
      if ((this.reasons ??= []).length < MAX_FINISH_REASONS) this.reasons.push(word);
    }
  }

  textSink(fact: Fact): CharacterSink | undefined {
    // A batch of GraphQL requests is named after its first.
    if (fact === 'query' && !this.document) return (this.document = new GraphqlDocument()).read;
    // A string would be reported only at its end.
    if (fact === 'payload') this.settled = true;
    if (fact === 'redisError') return this.redisErrorSink();
    if (fact !== 'wrapped' || !this.fields) return undefined;
    this.unwrapped ??= new JsonScanner(this.fields, { onValue: this.onValue.bind(this) });
    this.unwrapped.reset();
    return base64Decoder(this.unwrapped);
  }

  private redisErrorSink(): CharacterSink {
    let start = '';
    return (code) => {
      if (start.length >= REDIS_CODE_LENGTH) return;
      start += String.fromCharCode(code);
      this.onError(REDIS_CODE.exec(start)?.[0]);
    };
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

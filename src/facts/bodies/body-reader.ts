import type { BodyWatcher, OutgoingRequest, Reply } from '../../capture/call-record';
import type { Outcome } from '../../base/vendor-call';
import type { Endpoint } from '../../vendors/catalog';
import type { CallNotes } from '../call-notes';
import { AwsEventStream } from './aws-event-stream';
import { BodyFacts, tokenCount } from './body-facts';
import type { ByteSink } from './byte-sink';
import { GraphqlDocument } from './graphql-document';
import { JsonScanner } from './json-scanner';
import { MarkedWord } from './marked-word';
import { type BodyNames, namesIn } from './names';
import { PassingBody } from './passing-body';
import { type ReadingPlan, readingPlan } from './reading-plan';
import { ServerSentEvents } from './server-sent-events';

/** What a call's bodies told. Only `names` and `tokens` are fit to be exported as they are. */
export interface BodyReading {
  readonly names: BodyNames;
  readonly tokens?: { readonly input?: number; readonly output?: number };
  readonly formAction?: string;
  /** For the report and the price, never for a span. */
  readonly notes?: Pick<CallNotes, 'cutAnswer'>;
  /** The model as the request spells it, which tells one quota from another. */
  readonly askedModel?: string;
  readonly codes: readonly string[];
  /** The reply says that the call failed. This is the outcome unless a code is known. */
  readonly fault?: Outcome;
  /** A stream has sent its last event. */
  readonly whole: boolean;
}

const startsJson = (first: string): boolean => first === '{' || first === '[';

function decoded(text: string | undefined): string | undefined {
  try {
    return text && decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** Looks for the few fields of its plan in the bodies of one call. */
class BodyReader implements BodyWatcher {
  private readonly plan: ReadingPlan;
  private readonly request: OutgoingRequest;
  private readonly endpoint: Endpoint;
  private readonly asked = new BodyFacts();
  private answered = new BodyFacts();
  private sent: PassingBody | undefined;
  private received: PassingBody | undefined;
  private action: MarkedWord | undefined;
  private xmlCode: MarkedWord | undefined;
  private reply: Reply | undefined;
  private finished = false;

  constructor(plan: ReadingPlan, request: OutgoingRequest, endpoint: Endpoint) {
    this.plan = plan;
    this.request = request;
    this.endpoint = endpoint;
  }

  get wantsRequest(): boolean {
    if (this.finished || this.sent?.cut || this.action?.finished || this.asked.model !== undefined)
      return false;
    return this.plan.request !== undefined || this.plan.formAction === true;
  }

  onRequestChunk(bytes: Uint8Array): void {
    this.sent ??= new PassingBody(this.request.header('content-encoding'), (first) =>
      this.requestSink(first),
    );
    // In slices, so that a prompt which follows the model is not looked at.
    for (let at = 0; at < bytes.length && this.wantsRequest; at += 4096)
      this.sent.write(bytes.subarray(at, at + 4096));
  }

  wantsReply(reply: Reply): boolean {
    this.reply = reply;
    const { status, header } = reply;
    const fields = status >= 400 ? this.plan.errorReply : status < 300 ? this.plan.reply : undefined;
    if (!fields) return false;
    const facts = (this.answered = new BodyFacts(fields));
    const json = new JsonScanner(fields, facts);
    this.received = new PassingBody(header('content-encoding'), (first) => {
      if (startsJson(first)) return json;
      if (first === '<') return this.plan.xmlErrorCode && (this.xmlCode = new MarkedWord('<Code>'));
      // A message of AWS's starts with its length, which is under 16 MB.
      return first === '\0' ? new AwsEventStream(json, facts) : new ServerSentEvents(json, facts);
    });
    return true;
  }

  onReplyChunk(bytes: Uint8Array): void {
    if (!this.finished) this.received?.write(bytes);
  }

  finish(): BodyReading {
    const { plan, asked, answered, request, reply } = this;
    this.finished = true;
    this.sent?.close();
    this.received?.close();
    answered.addCode(this.xmlCode?.word);
    if (request.method === 'GET' && plan.request) this.readQueryString();

    const askedModel =
      decoded(plan.modelInPath?.exec(request.destination.path)?.[1]) ??
      plan.modelHeaders?.map(request.header).find(Boolean) ??
      asked.model;
    const [inputHeader, outputHeader] = (plan.tokenHeaders ?? []).map((name) =>
      tokenCount(Number(reply?.header(name) || undefined)),
    );
    // A running total from before a cut would be too low.
    const counts = this.received?.cut ? undefined : answered;
    const [input, output] = [inputHeader ?? counts?.input, outputHeader ?? counts?.output];
    return {
      names: namesIn(this.endpoint.vendor, askedModel, asked, answered),
      tokens: input === undefined && output === undefined ? undefined : { input, output },
      formAction: this.action?.word,
      askedModel,
      codes: answered.codes,
      fault: answered.failed ? (plan.unknownFault ?? 'client_error') : undefined,
      whole: answered.whole,
    };
  }

  private requestSink(first: string): ByteSink | undefined {
    const { plan, asked } = this;
    const type = this.request.header('content-type')?.toLowerCase() ?? '';
    if (plan.request && /^application\/graphql(?:;|$)/.test(type)) {
      const { read } = (asked.document = new GraphqlDocument());
      return { write: (bytes, from, to) => bytes.subarray(from, to).forEach((byte) => read(byte)) };
    }
    if (startsJson(first)) return plan.request && new JsonScanner(plan.request, asked);
    const isForm = type === '' || type.startsWith('application/x-www-form-urlencoded');
    return plan.formAction && isForm ? (this.action = new MarkedWord('&Action=')) : undefined;
  }

  /** GraphQL may also be asked by GET. */
  private readQueryString(): void {
    const query = new URLSearchParams(/\?(.*)/s.exec(this.request.destination.path)?.[1]);
    this.asked.onValue('operationName', query.get('operationName'));
    const read = this.asked.textSink('query');
    for (const byte of Buffer.from(query.get('query') ?? '')) read?.(byte);
  }
}

/** Undefined for a call whose vendor and route ask for nothing. */
export function bodyReaderFor(request: OutgoingRequest, endpoint: Endpoint): BodyReader | undefined {
  const plan = readingPlan(endpoint.vendor, request.method, endpoint.template);
  return plan && new BodyReader(plan, request, endpoint);
}

import type { BodyListener, OutgoingRequest, Reply } from '../../capture/call-record';
import { realTimers } from '../../base/real-timers';
import type { Outcome } from '../../base/vendor-call';
import type { Endpoint } from '../../vendors/catalog';
import type { CallNotes } from '../call-notes';
import { isEventStream } from '../event-stream';
import { AwsEventStream } from './aws-event-stream';
import { BodyFacts } from './body-facts';
import type { ByteSink } from './byte-sink';
import type { Fact } from './format';
import { GraphqlDocument } from './graphql-document';
import { JsonScanner } from './json-scanner';
import { MarkedWord, MODEL_FIELD } from './marked-word';
import { type ModelCall, readModelCall } from './model-call';
import { type BodyNames, namesIn } from './names';
import { BULK_LIMITS, PassingBody, USUAL_LIMITS } from './passing-body';
import { type ReadingPlan, readingPlan } from './reading-plan';
import { ServerSentEvents } from './server-sent-events';

/** What a call's bodies told. Only `names` and `model` are fit to be exported as they are. */
export interface BodyReading {
  readonly names: BodyNames;
  readonly model?: ModelCall['facts'];
  readonly formAction?: string;
  /** For the report and the price, never for a span. */
  readonly notes?: Pick<CallNotes, 'cutAnswer' | 'bill'>;
  /** The model as the request spells it, which tells one quota from another. */
  readonly askedModel?: string;
  /** Those that may decide the outcome. */
  readonly codes: readonly string[];
  /** All that may name an error reply, the most exact first. */
  readonly errorNames: readonly (string | undefined)[];
  /** The reply says that the call failed. This is the outcome unless a code is known. */
  readonly fault?: Outcome;
  /** A stream has sent its last event. */
  readonly whole: boolean;
  /** A stream has not sent what its format is certain to end with. */
  readonly lacksEnd: boolean;
  /** When the first event of a stream came. */
  readonly firstEventAt?: number;
}

const MEDIA_TYPE = /^(?:audio|image|video)\//i;
const BULK_OPERATIONS = new Set<string | undefined>(['embeddings', 'generate_image']);

const startsJson = (first: string): boolean => first === '{' || first === '[';

function decoded(text: string | undefined): string | undefined {
  try {
    return text && decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** Looks for the few fields of its plan in the bodies of one call. */
class BodyReader implements BodyListener {
  private readonly plan: ReadingPlan;
  private readonly request: OutgoingRequest;
  private readonly endpoint: Endpoint;
  private readonly asked = new BodyFacts();
  private answered = new BodyFacts();
  private sent: PassingBody | undefined;
  private received: PassingBody | undefined;
  private json: JsonScanner<Fact> | undefined;
  private hasEvents = false;
  private firstEventAt: number | undefined;
  private action: MarkedWord | undefined;
  private modelField: MarkedWord | undefined;
  private xmlCode: MarkedWord | undefined;
  private reply: Reply | undefined;
  private finished = false;

  constructor(plan: ReadingPlan, request: OutgoingRequest, endpoint: Endpoint) {
    this.plan = plan;
    this.request = request;
    this.endpoint = endpoint;
  }

  get wantsRequest(): boolean {
    const hasFound = this.action?.finished || this.modelField?.finished || this.asked.model !== undefined;
    if (this.finished || this.sent?.cut || hasFound) return false;
    return this.plan.request !== undefined || this.plan.formAction === true;
  }

  onRequestChunk(bytes: Uint8Array): void {
    this.sent ??= new PassingBody(this.request.header('content-encoding'), USUAL_LIMITS, (first) =>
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
    if (!fields || MEDIA_TYPE.test(header('content-type') ?? '')) return false;
    if (status < 300 && this.plan.onlyRpc && !this.asked.rpc?.isRpc) return false;
    const facts = (this.answered = new BodyFacts(fields));
    const json = (this.json = new JsonScanner(fields, facts));
    const limits = BULK_OPERATIONS.has(this.plan.modelOperation) ? BULK_LIMITS : USUAL_LIMITS;
    this.received = new PassingBody(header('content-encoding'), limits, (first) => {
      if (startsJson(first)) return json;
      if (first === '<') return this.plan.xmlErrorCode && (this.xmlCode = new MarkedWord('<Code>'));
      if (first === '0' && this.plan.zeroIsFailure) facts.onError();
      if (this.plan.noEvents) return undefined;
      this.hasEvents = true;
      // A message of AWS's starts with its length, which is under 16 MB.
      return first === '\0' ? new AwsEventStream(json, facts) : new ServerSentEvents(json, facts);
    });
    return true;
  }

  onReplyChunk(bytes: Uint8Array): void {
    if (this.finished || this.answered.settled) return;
    this.received?.write(bytes);
    if (this.json?.begun) this.firstEventAt ??= realTimers.now();
  }

  finish(): BodyReading {
    const { plan, asked, answered, request, reply } = this;
    this.finished = true;
    this.sent?.close();
    this.received?.close();
    // AWS's codes start with a capital.
    const xmlCode = /^[A-Z].*/s.exec(this.xmlCode?.word ?? '')?.[0];
    if (xmlCode && plan.xmlIsFailure) answered.onError();
    answered.addCode(xmlCode);
    if (request.method === 'GET' && plan.request) this.readQueryString();

    const askedModel =
      decoded(plan.modelInPath?.exec(request.destination.path)?.[1]) ??
      plan.modelHeaders?.map(request.header).find(Boolean) ??
      this.modelField?.word ??
      asked.model;
    const { vendor } = this.endpoint;
    const isSuccess = reply !== undefined && reply.status < 300;
    const streamed = isSuccess && (plan.streams === true || isEventStream(reply));
    // A running total from before a cut would be too low.
    if (this.received?.cut) answered.usage = undefined;
    if (isSuccess && plan.usageHeaders) this.readUsageHeaders(reply);
    const { destination } = request;
    const model = readModelCall({ vendor, destination, format: plan, askedModel, answered, streamed });
    return {
      names: namesIn(vendor, askedModel, asked, answered),
      model: model?.facts,
      notes: model?.notes,
      formAction: this.action?.word,
      askedModel,
      codes: answered.codes,
      errorNames: [answered.errorDetail, answered.errorName, ...answered.codes, answered.errorClass],
      fault: answered.failed ? (plan.unknownFault ?? 'client_error') : undefined,
      // A 202 is all the answer that a JSON-RPC message gets, and clients discard its body.
      whole: answered.whole || (plan.onlyRpc === true && reply?.status === 202),
      lacksEnd: streamed && this.lacksEnd(),
      firstEventAt: streamed ? this.firstEventAt : undefined,
    };
  }

  private lacksEnd(): boolean {
    const { plan, answered } = this;
    if (!this.hasEvents || this.received?.cut || answered.whole) return false;
    if (plan.endsWith === 'lastEvent') return true;
    // Only the catalog's vendors are known to give a reason every time.
    const givesReason = plan.endsWith === 'finishReason' && this.endpoint.vendor.ai !== undefined;
    return givesReason && answered.finishReasons.length === 0;
  }

  private readUsageHeaders({ header }: Reply): void {
    for (const [name, fact] of Object.entries(this.plan.usageHeaders ?? {})) {
      const count = header(name);
      if (count) this.answered.onValue(fact, Number(count));
    }
  }

  private requestSink(first: string): ByteSink | undefined {
    const { plan, asked } = this;
    const type = this.request.header('content-type')?.toLowerCase() ?? '';
    if (plan.request && /^application\/graphql(?:;|$)/.test(type)) {
      const { read } = (asked.document = new GraphqlDocument());
      return { write: (bytes, from, to) => bytes.subarray(from, to).forEach((byte) => read(byte)) };
    }
    if (startsJson(first)) return plan.request && new JsonScanner(plan.request, asked);
    if (plan.modelInForm && type.startsWith('multipart/'))
      return (this.modelField = new MarkedWord(MODEL_FIELD));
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
  const plan = readingPlan(endpoint.vendor, request, endpoint.template);
  return plan && new BodyReader(plan, request, endpoint);
}

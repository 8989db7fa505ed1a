import type { Outcome } from '../../base/vendor-call';
import type { OutgoingRequest } from '../../capture/call-record';
import type { RpcFact } from './rpc-request';
import type { UsageFact } from './usage';

/** What a field tells. */
export type Fact =
  | UsageFact
  | RpcFact
  | 'model'
  | 'operationName'
  | 'query'
  /** Any value but `null`, `false` or `""` marks a failure. */
  | 'error'
  /** `false` or 0 marks a failure. After `true`, nothing more is read. */
  | 'ok'
  /** Only a success has it, so nothing more is read. */
  | 'payload'
  /** The message of a failed Redis command, of which only a known first word is kept. */
  | 'redisError'
  /** A product of PostHog's whose quota is used up. */
  | 'limitedProduct'
  /** `true` marks that an MCP tool has failed. */
  | 'toolError'
  /** A failure's code, which may decide the outcome. It counts only where something marks a failure. */
  | 'code'
  /** Codes that only name an error reply: the most exact, the usual one, and that of a whole class of errors. */
  | 'errorDetail'
  | 'errorName'
  | 'errorClass'
  /** A code that marks a failure unless it is a word for success. */
  | 'status'
  /** The kind of a stream's event. */
  | 'event'
  /** Only a stream's last event has it. */
  | 'last'
  | 'finishReason'
  /** Why a prompt got no answer. */
  | 'blockReason'
  /** How far a response has come, which stands in for a finish reason. */
  | 'progress'
  /** The class of service, on which the price depends. */
  | 'tier'
  /** A faster service, whose price is not that of any tier. */
  | 'speed'
  /** A whole document in base 64. */
  | 'wrapped';

export type Fields = Readonly<Record<string, Fact>>;

export interface Format {
  /** The templates that it applies to. Without it, all. */
  readonly routes?: RegExp;
  /** Other methods fetch what was stored, whose tokens would be counted again. */
  readonly onlyPost?: true;
  /** For the requests that neither the method nor the template tells from others. */
  readonly onlyIf?: (request: OutgoingRequest) => boolean;
  readonly request?: Fields;
  readonly formAction?: true;
  /** A 2xx reply is read only if the request was JSON-RPC. */
  readonly onlyRpc?: true;
  /** Read in a 2xx reply. */
  readonly reply?: Fields;
  /** Read in a 4xx or 5xx reply. */
  readonly errorReply?: Fields;
  readonly xmlErrorCode?: true;
  /** Such a code marks a failure in a 2xx reply too. */
  readonly xmlIsFailure?: true;
  /** So does a reply of just `0`. */
  readonly zeroIsFailure?: true;
  /** Other text in a reply is not taken for a stream of events. */
  readonly noEvents?: true;
  /** Of a failure behind a 2xx whose code is not known. By default `client_error`. */
  readonly unknownFault?: Outcome;

  /** Marks a call to a model, and is its `gen_ai.operation.name`. */
  readonly modelOperation?: string;
  readonly modelInPath?: RegExp;
  readonly modelHeaders?: readonly string[];
  /** The request may be a multipart form with a field `model`. */
  readonly modelInForm?: true;
  /** Reply headers that hold counts. */
  readonly usageHeaders?: Readonly<Record<string, UsageFact>>;
  /** What the total has besides the input and the output is reasoning. */
  readonly hidesReasoning?: true;
  /** The reply is a stream, whatever its content type. */
  readonly streams?: true;
  /** What a stream is certain to end with. */
  readonly endsWith?: 'lastEvent' | 'finishReason';
}

export const under = (prefix: string, fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).map(([path, fact]) => [`${prefix}.${path}`, fact]));

export const orInList = (fields: Fields): Fields => ({ ...fields, ...under('[]', fields) });

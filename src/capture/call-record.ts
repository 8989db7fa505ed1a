import type { Stop } from '../base/hooks';

export interface Destination {
  readonly scheme: string;
  /** In lower case, without brackets or a trailing dot. */
  readonly host: string;
  readonly port: number;
  /** As sent, with its query. */
  readonly path: string;
}

/** A request that has just been made, in terms common to all transports. */
export interface OutgoingRequest {
  readonly transport: 'http' | 'undici' | 'http2';
  readonly destination: Destination;
  readonly method: string;
  readonly header: (lowerCaseName: string) => string | undefined;
  /** In lower case. Absent where the request is known only from a span. */
  readonly headerNames?: () => string[];
  /** Adds a header, or removes it. Absent where the headers are already on their way. */
  readonly setHeader?: (name: string, value: string | undefined) => void;
  /** The URL as the client itself has it, which may name a proxy or an address. */
  readonly clientUrl?: () => string;
}

export interface CallFailure {
  readonly error?: unknown;
  /** Who ended the call, where the transport shows it. */
  readonly endedBy?: 'caller' | 'network' | 'timeout';
}

/** Its times leave out a blocked event loop, and a wait for a CPU. */
export interface ConnectionUse {
  readonly coldStart: boolean;
  readonly queueMs?: number;
  readonly dnsMs?: number;
  readonly tcpMs?: number;
  readonly tlsMs?: number;
}

/** What a transport saw of one call. Times are those of `performance.now()`. */
export interface CallRecord {
  readonly startedAt: number;
  readonly endedAt: number;
  readonly connection?: ConnectionUse;
  readonly reply?: Reply;
  /** Present where the reply ended with trailers. */
  readonly trailer?: (lowerCaseName: string) => string | undefined;
  readonly failure?: CallFailure;
  /** The call was closed by us, not by an event of its transport, because nobody reads its body. */
  readonly unread: boolean;
  /** The call was closed by us before it had a reply, because the process is ending. */
  readonly unfinished?: boolean;
  /** How much of the call's time the application's own synchronous work may account for. Undefined under 20 ms. */
  readonly stallMs?: number;
}

export interface Reply {
  readonly status: number;
  readonly header: (lowerCaseName: string) => string | undefined;
  readonly at: number;
}

/** Is shown bodies as they pass, still compressed. It must neither keep nor change a chunk. */
export interface BodyListener {
  /** Once false, it stays so. */
  readonly wantsRequest: boolean;
  onRequestChunk(bytes: Uint8Array): void;
  wantsReply(reply: Reply): boolean;
  onReplyChunk(bytes: Uint8Array): void;
}

export interface CallFollower {
  readonly onEnd: (record: CallRecord) => void;
  /** Called in place of `onEnd` where a mock has answered inside the process, so that there was no call. */
  readonly onMocked?: () => void;
  readonly bodies?: BodyListener;
}

/** Is told of every request, in the caller's async context. Returns a follower for those it wants followed. */
export type RequestListener = (request: OutgoingRequest) => CallFollower | undefined;

/** An adapter keeps following its open calls after it has stopped seeing new ones. */
export interface Transport {
  seeNewCalls(listener: RequestListener): Stop;
  followCalls(): Stop;
}

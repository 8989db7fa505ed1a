/** An export that the backend did not take. `cause` may quote an address or a reply, and is never printed. */
export interface Failure {
  readonly cause: Error & { readonly code?: string | number };
  readonly retry: boolean;
  readonly retryAfterMs?: number;
}

/** `rejected` counts the items of an accepted export that the backend says it has left out. */
export type Reply = { readonly rejected: number } | Failure;

/** Makes single attempts. It keeps the process alive no longer than Node forces it to. */
export interface Transport {
  /** The time that the user allows an attempt, if a variable gives one. */
  readonly timeoutMs: number | undefined;
  send(body: Uint8Array): Promise<Reply>;
  /** Ends its attempts and connections. A later attempt connects again. */
  hangUp(): void;
}

export interface Exporter<Items> extends Transport {
  encode(items: Items): Uint8Array;
}

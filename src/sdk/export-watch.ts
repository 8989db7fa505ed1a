import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { ClientRequest } from 'node:http';
import type { Signal } from './destinations';
import { DEFAULT_OTLP_TIMEOUT_MS, type Providers } from './providers';

const SUCCESS = 0;
// Below the limit of 30 at which the OTLP exporters refuse a batch.
const MAX_UNAWAITED_EXPORTS = 16;
const REQUEST_CHANNEL = 'http.client.request.start';

export interface ExportReport {
  readonly signal: Signal;
  readonly durationMs: number;
  readonly error: Error | undefined;
}

/** The OTLP exporter's timeout starts once it is connected, so a host that drops packets holds it for minutes. */
function limitConnectTime(message: unknown): void {
  const { request } = message as { request: ClientRequest };
  if (!request.socket?.connecting) return;
  if (!String(request.getHeader('user-agent')).includes('OTel-OTLP-Exporter')) return;
  const giveUp = (): void => {
    if (request.socket?.connecting) request.destroy(new Error('Connecting timed out'));
  };
  setTimeout(() => setImmediate(giveUp), DEFAULT_OTLP_TIMEOUT_MS).unref();
}

/** Follows the SDK's exports, whose failures it keeps to itself and which its flush does not await. */
export class ExportWatch {
  readonly #open = new Set<Promise<void>>();
  readonly #onReport: (report: ExportReport) => void;
  readonly #exportsTraces: boolean;
  #spanWaiting = false;

  constructor({ pushExporters }: Providers, onReport: (report: ExportReport) => void) {
    this.#onReport = onReport;
    this.#exportsTraces = pushExporters.some(({ signal }) => signal === 'traces');
    for (const { signal, exporter } of pushExporters) {
      const send = exporter.export.bind(exporter);
      exporter.export = (items, done) => {
        // The batch processor would send its backlog to a dead backend one timeout after another, and keep the
        // process alive throughout. Told that all is well, it lets the batches wait side by side.
        const awaited = signal === 'metrics' || this.#open.size >= MAX_UNAWAITED_EXPORTS;
        const finish = this.#begin(signal);
        const onResult: typeof done = (result) => {
          finish(result.code === SUCCESS ? undefined : (result.error ?? new Error('Export failed')));
          if (awaited) done(result);
        };
        try {
          send(items, onResult);
        } catch (error) {
          onResult({ code: 1, error: error as Error });
        }
        if (!awaited) done({ code: SUCCESS });
      };
    }
  }

  /** Whether an export is under way, or a span is still waiting for one. */
  get unconfirmed(): boolean {
    return this.#open.size > 0 || this.#spanWaiting;
  }

  noteSpan(): void {
    this.#spanWaiting = this.#exportsTraces;
  }

  /** Resolves when the exports now under way have ended. */
  async settled(): Promise<void> {
    await Promise.all(this.#open);
  }

  #begin(signal: Signal): (error: Error | undefined) => void {
    const startedAt = performance.now();
    if (signal === 'traces') this.#spanWaiting = false;
    let resolve: () => void;
    const ended = new Promise<void>((resolveEnded) => (resolve = resolveEnded));
    if (this.#open.size === 0) subscribe(REQUEST_CHANNEL, limitConnectTime);
    this.#open.add(ended);
    return (error) => {
      if (!this.#open.delete(ended)) return;
      if (this.#open.size === 0) unsubscribe(REQUEST_CHANNEL, limitConnectTime);
      this.#onReport({ signal, durationMs: performance.now() - startedAt, error });
      resolve();
    };
  }
}

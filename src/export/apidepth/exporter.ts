import { realTimers } from '../../base/real-timers';
import { type ApidepthOptions, isSdkDisabled, resolveOptions } from '../../config/options';
import { warnOnce } from '../../base/warn';
import { FLUSH_PATIENCE_MS } from '../outbox';
import { collectorAddress, isProblemTold } from './collector-address';
import { EventBatcher } from './event-batcher';
import type { FinishedSpan } from './events';
import { useRemoteRegistry } from './registry';
import type { ApidepthStats } from './stats';

// `ExportResultCode` of @opentelemetry/core, which is not a dependency.
const SUCCESS = 0;
const FAILED = 1;

const OUTAGE_PATIENCE_MS = 600;
const BUSY_PATIENCE_MS = 200;
const BACKLOG_PATIENCE_MS = 10;
const BATCH_PROCESSOR_BATCH_SIZE = 512;
const HURRY_EVERY_MS = 5000;

/** A `SpanExporter` that sends vendor calls to Apidepth's collector, and ignores all other spans. */
export class ApidepthExporter {
  readonly #enabled: boolean;
  readonly #batcher: EventBatcher;
  readonly #releaseRegistry: () => void;
  #openExports = 0;
  #hurriedAt = -Infinity;
  #shutdown: Promise<void> | undefined;

  constructor(options?: ApidepthOptions) {
    const settings = resolveOptions(options);
    const address = collectorAddress(settings);
    this.#enabled = settings.enabled && !isSdkDisabled();
    if (this.#enabled && 'problem' in address && !isProblemTold(settings)) {
      warnOnce(`Nothing is sent to Apidepth. ${address.problem}`);
    }
    this.#batcher = new EventBatcher(settings);
    this.#releaseRegistry = useRemoteRegistry(settings);
  }

  /** Succeeds when the events are delivered, or safe in the queue for a retry. */
  export(spans: readonly FinishedSpan[], done: (result: { code: 0 | 1; error?: Error }) => void): void {
    const ms = this.#patienceFor(spans.length);
    for (const span of spans) this.enqueue(span);
    if (this.#shutdown) return done({ code: FAILED, error: new Error('ApidepthExporter is shut down') });

    const isBusy = ms <= BUSY_PATIENCE_MS;
    const unhurried = isBusy || realTimers.now() - this.#hurriedAt <= HURRY_EVERY_MS;
    if (!unhurried) this.#hurriedAt = realTimers.now();
    this.#openExports++;
    void this.#batcher.flush({ ms, fixed: isBusy, unhurried }).then((error) => {
      this.#openExports--;
      done(error ? { code: FAILED, error } : { code: SUCCESS });
    });
  }

  /**
   * Queues a span's event, to leave with a full batch or after `flushInterval`.
   * @internal
   */
  enqueue(span: FinishedSpan): void {
    if (this.#enabled) this.#batcher.add(span);
  }

  /** @internal */
  get batcher(): EventBatcher {
    return this.#batcher;
  }

  /** Resolves when the queue is delivered, or the collector has taken nothing for 4 s. Never rejects. */
  async forceFlush(): Promise<void> {
    await this.#batcher.flush();
  }

  shutdown(): Promise<void> {
    return (this.#shutdown ??= this.forceFlush().then(() => {
      this.#batcher.close();
      this.#releaseRegistry();
    }));
  }

  stats(): ApidepthStats {
    return this.#batcher.stats();
  }

  /**
   * A batch processor never calls `forceFlush`: its own flush ends when its exports call back, so they have to
   * wait for delivery. But while it waits its small queue fills, and what that drops nobody counts. So the wait
   * is short in an outage, and shorter under load, which shows as a full batch with no other export open.
   */
  #patienceFor(spanCount: number): number {
    const { queueSize, consecutiveFailures } = this.#batcher.stats();
    if (spanCount >= BATCH_PROCESSOR_BATCH_SIZE && this.#openExports === 0) {
      return queueSize > 0 ? BACKLOG_PATIENCE_MS : BUSY_PATIENCE_MS;
    }
    return consecutiveFailures > 0 ? OUTAGE_PATIENCE_MS : FLUSH_PATIENCE_MS;
  }
}

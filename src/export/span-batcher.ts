import { TraceFlags } from '@opentelemetry/api';
import type { ReadableSpan, SpanProcessor } from '@opentelemetry/sdk-trace';
import { realTimers } from '../base/real-timers';
import { positiveNumber } from '../config/destinations';
import type { Exporter } from './exporter';

/** So many spans wait for the resource's last attribute, the machine's id, before they leave without it. */
const MAX_WAITING_FOR_RESOURCE = 2048;

/** Stands for the SDK's batch processor, which drops spans without a count and starts timers that fakes see. */
export class SpanBatcher implements SpanProcessor {
  readonly #delayMs = positiveNumber('OTEL_BSP_SCHEDULE_DELAY') ?? 5000;
  readonly #batchSize = Math.ceil(
    Math.min(
      positiveNumber('OTEL_BSP_MAX_EXPORT_BATCH_SIZE') ?? 512,
      positiveNumber('OTEL_BSP_MAX_QUEUE_SIZE') ?? Infinity,
    ),
  );
  readonly #spans: ReadableSpan[] = [];
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  constructor(readonly exporter: Exporter<ReadableSpan[]>) {}

  get unbatched(): number {
    return this.#spans.length;
  }

  onStart(): void {}

  onEnd(span: ReadableSpan): void {
    if (this.#stopped || !(span.spanContext().traceFlags & TraceFlags.SAMPLED)) return;
    const held = this.#spans.push(span);
    this.#timer ??= realTimers.setTimeout(() => void this.#exportWithResource(), this.#delayMs).unref();
    if (held < this.#batchSize) return;
    if (!span.resource.asyncAttributesPending || held >= MAX_WAITING_FOR_RESOURCE) this.handOver();
    else if (held === this.#batchSize) void this.#exportWithResource();
  }

  async forceFlush(): Promise<void> {
    await this.#exportWithResource();
    await this.exporter.flush();
  }

  shutdown(): Promise<void> {
    this.#stopped = true;
    return this.forceFlush();
  }

  async #exportWithResource(): Promise<void> {
    await this.#spans[0]?.resource.waitForAsyncAttributes?.();
    this.handOver();
  }

  /** Puts the spans that wait for their batch to fill into the outbox. */
  handOver(): void {
    realTimers.clearTimeout(this.#timer);
    this.#timer = undefined;
    while (this.#spans.length > 0) {
      const batch = this.#spans.splice(0, this.#batchSize);
      this.exporter.export(batch, batch.length);
    }
  }
}

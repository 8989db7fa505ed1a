import {
  type Attributes,
  type BatchObservableCallback,
  type Counter,
  type Histogram,
  type Meter,
  ROOT_CONTEXT,
} from '@opentelemetry/api';
import * as names from '../base/attributes';
import type { Stop } from '../base/hooks';
import type { QuotaNote } from '../facts/quota-note';
import type { VendorCall } from '../base/vendor-call';
import { observeCircuits } from './circuit-state';
import { type ModelCallMeasurer, modelCallMeasurer } from './model-metrics';
import { QuotaGauges } from './quota-gauges';

const CALL_BUCKETS = [
  0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.15, 0.25, 0.35, 0.5, 0.75, 1, 1.5, 2.5, 3.5, 5, 7.5, 10, 20, 30, 60,
  120,
];
const CONNECTION_BUCKETS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];
/** Every call takes a moment to get a free socket. Below this it has not waited for one. */
const MIN_QUEUE_MS = 1;
const MAX_ERROR_TYPES = 200;

interface Instruments {
  readonly duration: Histogram;
  readonly retries: Counter;
  readonly stalled: Counter;
  readonly measureModelCall: ModelCallMeasurer;
  readonly connection: Histogram;
  readonly stopObserving: Stop;
}

export class CallMetrics {
  private instruments: Instruments | undefined;
  /** Observed at collection, which costs a call far less than two updates of a counter. */
  private readonly active = new Map<string, { count: number }>();
  private readonly quotas = new QuotaGauges();
  private readonly errorTypes = new Set<string>();

  /** Sends what follows to `meter`. */
  start(meter: Meter): void {
    this.stop();
    const active = meter.createObservableUpDownCounter('apidepth.call.active', {
      description: 'Vendor calls in flight.',
      unit: '{call}',
    });
    const observeActive: BatchObservableCallback = (result) => {
      for (const [vendor, { count }] of this.active)
        result.observe(active, count, { [names.ATTR_APIDEPTH_VENDOR]: vendor });
    };
    meter.addBatchObservableCallback(observeActive, [active]);
    const stops = [this.quotas.observeWith(meter), observeCircuits(meter)];

    this.instruments = {
      duration: meter.createHistogram('apidepth.call.duration', {
        description: 'Time from a vendor call to the last byte of its reply.',
        unit: 's',
        advice: { explicitBucketBoundaries: CALL_BUCKETS },
      }),
      retries: meter.createCounter('apidepth.call.retries', {
        description: 'Vendor calls that repeat an earlier attempt.',
        unit: '{call}',
      }),
      stalled: meter.createCounter('apidepth.call.stalled', {
        description:
          "Vendor calls that spent most of their time behind the application's blocked event loop.",
        unit: '{call}',
      }),
      measureModelCall: modelCallMeasurer(meter),
      connection: meter.createHistogram('apidepth.connection.duration', {
        description: 'Time that vendor calls spend getting a connection, by phase.',
        unit: 's',
        advice: { explicitBucketBoundaries: CONNECTION_BUCKETS },
      }),
      stopObserving() {
        meter.removeBatchObservableCallback(observeActive, [active]);
        for (const stop of stops) stop();
      },
    };
  }

  /** Calls that are in flight are still recorded. */
  stop(): void {
    this.instruments?.stopObserving();
  }

  changeActive(vendor: string, change: 1 | -1): void {
    const entry = this.active.get(vendor);
    if (entry) entry.count += change;
    else this.active.set(vendor, { count: change });
  }

  record(call: VendorCall, quota?: QuotaNote): void {
    this.quotas.note(call, quota);
    if (!this.instruments) return;
    const { vendor, template, timing } = call;
    const attributes: Attributes = {
      [names.ATTR_APIDEPTH_VENDOR]: vendor,
      [names.ATTR_APIDEPTH_OUTCOME]: call.outcome,
      'url.template': template,
    };
    if (call.coldStart !== undefined) attributes[names.ATTR_APIDEPTH_COLD_START] = call.coldStart;
    if (call.method !== undefined) attributes['http.request.method'] = call.method;
    if (call.operation !== undefined) attributes[names.ATTR_APIDEPTH_OPERATION] = call.operation;
    // Where a request names only a deployment, the reply's model stands in.
    const model = call.requestModel ?? call.responseModel;
    if (model !== undefined) attributes['gen_ai.request.model'] = model;
    if (call.errorType !== undefined) attributes['error.type'] = this.boundedErrorType(call.errorType);
    this.instruments.duration.record(call.durationMs / 1000, attributes, ROOT_CONTEXT);

    if (call.resendCount)
      this.instruments.retries.add(1, { [names.ATTR_APIDEPTH_VENDOR]: vendor, 'url.template': template });
    if ((timing.queueMs ?? 0) >= MIN_QUEUE_MS) this.recordPhase(vendor, 'queue', timing.queueMs);
    this.recordPhase(vendor, 'dns', timing.dnsMs);
    this.recordPhase(vendor, 'tcp', timing.tcpMs);
    this.recordPhase(vendor, 'tls', timing.tlsMs);
    if ((timing.stallMs ?? 0) > call.durationMs / 2)
      this.instruments.stalled.add(1, { [names.ATTR_APIDEPTH_VENDOR]: vendor });
    if (call.genAi) this.instruments.measureModelCall(call, model);
  }

  private recordPhase(vendor: string, phase: string, ms: number | undefined): void {
    if (ms === undefined) return;
    this.instruments?.connection.record(ms / 1000, {
      [names.ATTR_APIDEPTH_VENDOR]: vendor,
      [names.ATTR_APIDEPTH_PHASE]: phase,
    });
  }

  private boundedErrorType(type: string): string {
    if (this.errorTypes.size < MAX_ERROR_TYPES) this.errorTypes.add(type);
    return this.errorTypes.has(type) ? type : '_OTHER';
  }
}

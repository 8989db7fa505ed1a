import { type Context, type Span, trace, type Tracer } from '@opentelemetry/api';
import type { OutgoingRequest } from '../capture/call-record';
import type { Settings } from '../config/options';
import type { CallStart } from '../facts/describe-call';
import { knownMethod } from '../facts/known-method';
import type { VendorCall } from '../base/vendor-call';
import { AdoptedSpan } from './adopted-span';
import { copyCall, endCallSpan, type SpanTarget, startCallSpan, writeCallSpan } from './call-span';
import type { Adopter } from './foreign-span';
import { adoptByUrl, stopWaitingByUrl } from './pairing-by-url';
import { getsSpan, isSampled } from './sampling';
import type { SdkSpan } from './sdk-span';
import { sentSpanContext, traceHeaders } from './shared-api';
import { type CallIdentity, spanName } from './span-attributes';
import type { SpanCall } from './span-call';
import { cleanDatadogSpan } from './tracers/datadog';
import { seekOtelSpan, otelSampledOut, stopSeeking } from './tracers/opentelemetry';
import { waitForSentrySpan, watchSentry } from './tracers/sentry';
import { noteCallInside, noteWrapper } from './wrapper-spans';

/** Whether another instrumentation of undici has been seen to start its span, and inject, after our handler. */
let otelFollowsUs = false;

function identityOf({ request, endpoint: { vendor, template, address } }: CallStart): CallIdentity {
  const { scheme, port } = request.destination;
  return { vendor: vendor.name, template, address, scheme, port, method: knownMethod(request.method) };
}

/**
 * The one span of an HTTP call. Ours is made when the call ends, back-dated, because a foreign span may yet
 * turn up. Only trace headers need it to exist from the start.
 */
export class TracedCall implements Adopter, SpanTarget {
  readonly request: OutgoingRequest;
  readonly parent: Context;
  readonly tracer: Tracer;
  readonly settings: Settings;
  private readonly sampled: boolean;
  private adopted: AdoptedSpan | undefined;
  private adoptedElsewhere: AdoptedSpan | undefined;
  private earlySpan: Span | undefined;
  private injected: string[] | undefined;

  constructor(start: CallStart, parent: Context, tracer: Tracer, settings: Settings) {
    this.request = start.request;
    this.parent = parent;
    this.tracer = tracer;
    this.settings = settings;
    this.sampled = isSampled(settings);
    seekOtelSpan(this);
    const hasSentry = watchSentry();
    if (!adoptByUrl(this) && hasSentry) waitForSentrySpan(this);
    if (this.adopted) return;
    noteCallInside(parent);
    cleanDatadogSpan(parent, () => identityOf(start));
    const { propagateTo } = settings;
    if (propagateTo.length > 0 && propagateTo.includes(start.endpoint.vendor.name.toLowerCase()))
      this.propagate(start);
  }

  adopt(span: SdkSpan, elsewhere = false): void {
    if (elsewhere) this.adoptedElsewhere = new AdoptedSpan(span);
    else if (this.adopted) noteWrapper(span);
    else {
      this.adopted = new AdoptedSpan(span);
      if (this.injected) this.takeBackHeaders(this.injected);
    }
  }

  finish(call: VendorCall, unread: boolean): void {
    const { request, adopted, settings, sampled } = this;
    stopSeeking(this);
    stopWaitingByUrl(this);
    const spanCall: SpanCall = { call, path: request.destination.path };
    adopted?.finish(spanCall, this, unread);
    this.adoptedElsewhere?.finish(spanCall, this, unread);
    if (!adopted && otelFollowsUs && request.transport === 'undici')
      otelFollowsUs = sentSpanContext(request.header) !== undefined;
    if (!getsSpan(call, sampled, settings)) return;
    const ours = sampled ? spanCall : { ...spanCall, outsideSample: true };
    if (!adopted) this.write(ours);
    copyCall(settings, ours);
  }

  /** In place of `finish`, where a mock has answered. An early span is never ended, so never exported. */
  dismiss(start: CallStart): void {
    stopSeeking(this);
    stopWaitingByUrl(this);
    for (const span of [this.adopted, this.adoptedElsewhere])
      span?.dismiss(this.request.destination, identityOf(start));
  }

  private write(spanCall: SpanCall): void {
    const { earlySpan } = this;
    if (earlySpan) {
      // Only now is the operation known, which may be part of the name.
      if (spanCall.call.service !== undefined) earlySpan.updateName(spanName(spanCall.call));
      endCallSpan(earlySpan, spanCall, this);
    } else if (!otelSampledOut(this.request, this.parent)) writeCallSpan(this, spanCall);
  }

  private propagate(start: CallStart): void {
    const { setHeader, header, transport } = this.request;
    if (!setHeader || header('traceparent') !== undefined || (otelFollowsUs && transport === 'undici'))
      return;
    if (otelSampledOut(this.request, this.parent)) return;
    if (this.sampled) this.earlySpan = startCallSpan(this, identityOf(start), start.startTime);
    const headers = traceHeaders(this.earlySpan ? trace.setSpan(this.parent, this.earlySpan) : this.parent);
    this.injected = Object.keys(headers).filter((name) => header(name.toLowerCase()) === undefined);
    for (const name of this.injected) setHeader(name, headers[name]);
  }

  /** The owner of the adopted span is about to inject its own. Our early span is never ended, so never exported. */
  private takeBackHeaders(injected: readonly string[]): void {
    if (this.request.transport === 'undici') otelFollowsUs = true;
    for (const name of injected) this.request.setHeader?.(name, undefined);
  }
}

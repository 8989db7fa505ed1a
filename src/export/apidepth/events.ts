import type { Attributes, HrTime } from '@opentelemetry/api';
import {
  ATTR_APIDEPTH_COLD_START,
  ATTR_APIDEPTH_OUTCOME,
  ATTR_APIDEPTH_RATELIMIT_LIMIT,
  ATTR_APIDEPTH_RATELIMIT_REMAINING,
  ATTR_APIDEPTH_RATELIMIT_RESET_AT,
  ATTR_APIDEPTH_VENDOR,
} from '../../base/attributes';
import { milliseconds } from '../../spans/sdk-span';
import { spanAttributes } from '../../spans/span-attributes';
import { spanCallOf } from '../../spans/span-call';
import type { VendorCall } from '../../base/vendor-call';
import { wireEndpoint } from './wire-endpoint';

/** The part of an SDK's `ReadableSpan` that an event is made from. */
export interface FinishedSpan {
  readonly attributes: Attributes;
  readonly duration: HrTime;
  readonly endTime: HrTime;
  readonly resource?: {
    readonly attributes: Attributes;
    readonly asyncAttributesPending?: boolean;
    getRawAttributes?(): readonly (readonly [string, unknown])[];
  };
}

/** One call, as Apidepth's collector takes it. */
export interface ApidepthEvent {
  readonly vendor: string;
  readonly endpoint: string;
  readonly method: string;
  readonly status: number | null;
  readonly outcome: 'success' | 'client_error' | 'server_error' | 'timeout' | 'unknown';
  readonly duration_ms: number;
  readonly cold_start: boolean;
  readonly env: string;
  readonly ts: number;
  readonly rl_remaining?: number;
  readonly rl_limit?: number;
  readonly rl_reset_at?: number;
  readonly error_class?: string;
  readonly model_name?: string;
  readonly test?: true;
}

const ENVIRONMENT_ATTRIBUTES = ['deployment.environment.name', 'deployment.environment'];

const text = (value: unknown): string | undefined => (typeof value === 'string' && value ? value : undefined);
const integer = (value: unknown): number | undefined =>
  typeof value === 'number' && Number.isFinite(value) ? Math.round(value) : undefined;
const wholeMs = (time: HrTime): number => Math.max(0, Math.round(milliseconds(time)));

function outcomeOf(outcome: string, status: number | undefined): ApidepthEvent['outcome'] {
  if (outcome === 'timeout') return 'timeout';
  if (status === undefined) return 'unknown';
  // The protocol ties its two kinds of error to 4xx and 5xx. A 2xx that was cut off, or holds a failure, is neither.
  if (status >= 200 && status < 300)
    return outcome === 'success' || outcome === 'cancelled' ? 'success' : 'unknown';
  if (status >= 400 && status < 500) return 'client_error';
  return status >= 500 && status < 600 ? 'server_error' : 'unknown';
}

function environmentOf({ resource }: FinishedSpan): string {
  // Reading `attributes` while a detector is still at work makes the SDK log an error.
  const valueOf = (name: string): unknown =>
    resource?.asyncAttributesPending
      ? resource.getRawAttributes?.().find(([key, value]) => key === name && text(value))?.[1]
      : resource?.attributes[name];
  return (
    ENVIRONMENT_ATTRIBUTES.map((name) => text(valueOf(name))).find(Boolean) ??
    text(process.env.NODE_ENV) ??
    'unknown'
  );
}

/** The call's attributes before the SDK's limits dropped or shortened any. What a hook has changed stays changed. */
function uncutAttributes(onSpan: Attributes, call: VendorCall): Attributes {
  const attributes = spanAttributes(call);
  for (const key in onSpan) {
    const [value, whole] = [onSpan[key], attributes[key]];
    const isCut = typeof value === 'string' && typeof whole === 'string' && whole.startsWith(value);
    if (!isCut) attributes[key] = value;
  }
  return attributes;
}

/** Undefined for a span that is no vendor call, or would bias the sample. */
export function toEvent(span: FinishedSpan, environment: string | undefined): ApidepthEvent | undefined {
  const { call, path, outsideSample } = spanCallOf(span) ?? {};
  if (outsideSample) return undefined;
  const attributes = call ? uncutAttributes(span.attributes, call) : span.attributes;
  const vendor = text(attributes[ATTR_APIDEPTH_VENDOR]);
  const ourOutcome = text(attributes[ATTR_APIDEPTH_OUTCOME]);
  if (vendor === undefined || ourOutcome === undefined) return undefined;

  const template = text(attributes['url.template']) ?? '/';
  const method = text(attributes['http.request.method'] ?? attributes['http.method'])?.toUpperCase();
  const status = integer(attributes['http.response.status_code'] ?? attributes['http.status_code']);
  const outcome = outcomeOf(ourOutcome, status);
  const model = text(attributes['gen_ai.response.model']);
  return {
    vendor,
    endpoint: wireEndpoint(vendor, template, template === call?.template ? path : undefined),
    method: method === undefined || method === '_OTHER' ? 'OTHER' : method,
    status: status ?? null,
    outcome,
    duration_ms: wholeMs(span.duration),
    cold_start: attributes[ATTR_APIDEPTH_COLD_START] === true,
    env: environment ?? environmentOf(span),
    ts: wholeMs(span.endTime),
    rl_remaining: integer(attributes[ATTR_APIDEPTH_RATELIMIT_REMAINING]),
    rl_limit: integer(attributes[ATTR_APIDEPTH_RATELIMIT_LIMIT]),
    rl_reset_at: integer(attributes[ATTR_APIDEPTH_RATELIMIT_RESET_AT]),
    error_class: outcome === 'timeout' ? (text(attributes['error.type']) ?? 'timeout') : undefined,
    model_name: model === '_OTHER' ? undefined : model,
  };
}

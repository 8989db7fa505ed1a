import {
  createNoopMeter,
  type MeterProvider,
  ProxyTracerProvider,
  type Tracer,
  type TracerProvider,
} from '@opentelemetry/api';
import type { ApidepthOptions, Settings } from '../../config/options';
import { contained } from '../../base/contain';
import { OtelRecorder } from '../../record/otel-recorder';
import { copyCallsTo, noteOwnTracer } from '../../spans/call-span';
import { isTracing, sentryClient } from '../../spans/tracers/sentry';
import { PACKAGE_NAME, PACKAGE_VERSION } from '../../base/version';
import { warnOnce } from '../../base/warn';
import { applicationMeterProvider, applicationTracerProvider, onProviderRegistered } from '../api-globals';
import { type OwnTracing, standInForSdk } from './stand-in';
import { type Feed, type JoinedTracer, joinTracer } from './tracer';

export interface OwnMetrics {
  readonly provider: MeterProvider;
  /** The application has registered a meter provider: nothing more is exported, and a port is freed. */
  stop(): void;
}

/** What we can start ourselves. Each part is started at most once, and only if it is needed. */
export interface OwnSdk {
  /** Given if there is a trace exporter or a key. The provider has our processor, the feed and the exporters. */
  readonly startTracing?: () => OwnTracing;
  readonly startMetrics?: () => OwnMetrics;
  /** Takes spans to Apidepth. It is added to the application's SDK, which does not shut it down. */
  readonly feed?: Feed;
}

export interface Connection {
  /** Whether the application has a tracer or a meter provider. */
  readonly joined: boolean;
  /** Flushes the application's providers. Never rejects. */
  flush(): Promise<void>;
  /** Stops recording, leaves the application's SDK and frees the API's globals. */
  stop(): void;
}

const SENTRY_IS_NOT_TRACING =
  "Vendor calls are sent nowhere, because Sentry's tracing is off. Set its tracesSampleRate, OTEL_EXPORTER_OTLP_ENDPOINT or APIDEPTH_API_KEY.";

const tracerOf = (provider: TracerProvider | undefined): Tracer | undefined =>
  provider?.getTracer(PACKAGE_NAME, PACKAGE_VERSION);

/** Records vendor calls into the application's SDK if it has one, now or later, and until then into our own. */
export function connect(options: ApidepthOptions, settings: Settings, own: OwnSdk): Connection {
  const recorder = new OtelRecorder(settings);
  let tracing = applicationTracerProvider() ? undefined : own.startTracing?.();
  let ownMetrics = applicationMeterProvider() ? undefined : own.startMetrics?.();
  const withdraw = applicationTracerProvider() ? undefined : standInForSdk(tracing, ownMetrics?.provider);
  let joined: JoinedTracer | undefined;

  function join(provider: TracerProvider): void {
    withdraw?.();
    joined?.leave?.();
    joined = joinTracer(provider, options, own.feed);
    if (!joined.replacesOurs) tracing ??= own.startTracing?.();
    copyCallsTo(joined.replacesOurs ? undefined : tracerOf(tracing?.provider));
    if (!joined.replacesOurs && !tracing && !ownMetrics && sentryClient() && !isTracing(sentryClient()))
      warnOnce(SENTRY_IS_NOT_TRACING);
  }

  function route(): void {
    const provider = applicationTracerProvider();
    if (provider && provider !== joined?.provider) join(provider);
    if (applicationMeterProvider()) {
      ownMetrics?.stop();
      ownMetrics = undefined;
    }
    const meters = applicationMeterProvider() ?? ownMetrics?.provider;
    const tracer =
      tracerOf(provider ?? tracing?.provider) ?? new ProxyTracerProvider().getTracer(PACKAGE_NAME);
    const meter = meters?.getMeter(PACKAGE_NAME, PACKAGE_VERSION) ?? createNoopMeter();
    noteOwnTracer(provider ? undefined : tracer);
    recorder.writeTo(tracer, meter, { yields: true });
  }

  const stopWatching = onProviderRegistered(contained("Joining the application's SDK", route));
  route();
  return {
    get joined() {
      return joined !== undefined || applicationMeterProvider() !== undefined || isTracing(sentryClient());
    },
    async flush() {
      const providers = [joined?.provider, applicationMeterProvider()] as (
        | { forceFlush?(): unknown }
        | undefined
      )[];
      await Promise.allSettled(providers.map(async (provider) => provider?.forceFlush?.()));
    },
    stop() {
      stopWatching();
      recorder.stop();
      copyCallsTo(undefined);
      joined?.leave?.();
      withdraw?.();
    },
  };
}

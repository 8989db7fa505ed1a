import { isSdkDisabled, type Settings } from './options';
import { warnOnce } from '../base/warn';

export type Signal = 'traces' | 'metrics';

/** The names of the OpenTelemetry exporters that the environment asks for. */
export type Exporters = Readonly<Record<Signal, readonly string[]>>;

const KNOWN_EXPORTERS: Exporters = {
  traces: ['otlp', 'zipkin', 'console'],
  metrics: ['otlp', 'prometheus', 'console'],
};

export const HOW_TO_ADD_A_DESTINATION = 'Set OTEL_EXPORTER_OTLP_ENDPOINT, APIDEPTH_API_KEY or both.';

/** As in OpenTelemetry, a blank variable is one that is not set. */
export const variable = (name: string): string | undefined => process.env[name]?.trim() || undefined;

/** The variable that decides an OTLP setting: the signal's own if it is set, else the general one. */
export function otlpVariableName(signal: Signal, setting: 'ENDPOINT' | 'PROTOCOL' | 'HEADERS'): string {
  const own = `OTEL_EXPORTER_OTLP_${signal.toUpperCase()}_${setting}`;
  return variable(own) ? own : `OTEL_EXPORTER_OTLP_${setting}`;
}

/** A variable's number. One that is not above zero is named, and counts as unset. */
export function positiveNumber(name: string): number | undefined {
  const text = variable(name);
  if (text === undefined) return undefined;
  // Timers take no more than this.
  if (Number(text) > 0) return Math.min(Number(text), 2 ** 31 - 1);
  warnOnce(`${name} is ignored: it must be a number above 0.`);
  return undefined;
}

/** The `known` names that a variable lists, in its order. */
export function chosen(name: string, known: readonly string[], fallback = ''): string[] {
  const names = [...new Set((variable(name) ?? fallback).toLowerCase().split(/\s*,\s*/))];
  if (names.includes('none')) return [];
  if (names.some((each) => each && !known.includes(each))) {
    warnOnce(`${name} names something that is ignored; it accepts ${known.join(', ')} and none.`);
  }
  return names.filter((each) => known.includes(each));
}

const endpointVariableName = (signal: Signal, exporter: string): string =>
  exporter === 'zipkin' ? 'OTEL_EXPORTER_ZIPKIN_ENDPOINT' : otlpVariableName(signal, 'ENDPOINT');

/** A sentence on why an exporter's endpoint cannot be used. The SDK would fall back to localhost in silence. */
export function endpointProblem(signal: Signal, exporter: string): string | undefined {
  const name = endpointVariableName(signal, exporter);
  const endpoint = variable(name);
  if (endpoint === undefined || (exporter !== 'otlp' && exporter !== 'zipkin')) return undefined;
  const usable =
    exporter === 'otlp' && variable(otlpVariableName(signal, 'PROTOCOL')) === 'grpc'
      ? URL.canParse(endpoint.includes('://') ? endpoint : `https://${endpoint}`)
      : /^https?:\/\//i.test(endpoint) && URL.canParse(endpoint);
  if (usable) return undefined;
  return `${name} must be a URL that starts with http:// or https://, such as http://localhost:4318.`;
}

function exportersOf(signal: Signal): string[] {
  // Unlike the SDK, which would send to localhost, OTLP is off until it is named or given an endpoint.
  const fallback = variable(otlpVariableName(signal, 'ENDPOINT')) ? 'otlp' : 'none';
  return chosen(`OTEL_${signal.toUpperCase()}_EXPORTER`, KNOWN_EXPORTERS[signal], fallback);
}

function warnOfConfigFile(): void {
  const name = ['OTEL_CONFIG_FILE', 'OTEL_EXPERIMENTAL_CONFIG_FILE'].find(variable);
  if (!name) return;
  warnOnce(
    `${name} is ignored: we read the other OTEL_* variables, or join an SDK that the application starts.`,
  );
}

export function configuredExporters(): Exporters {
  warnOfConfigFile();
  return { traces: exportersOf('traces'), metrics: exportersOf('metrics') };
}

export function hasDestination(settings: Settings): boolean {
  const { traces, metrics } = configuredExporters();
  return settings.apiKey !== undefined || traces.length > 0 || metrics.length > 0;
}

export function isSwitchedOff(settings: Settings): boolean {
  return !settings.enabled || isSdkDisabled();
}

import { readFileSync } from 'node:fs';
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
export function otlpVariableName(signal: Signal, setting: string): string {
  const own = `OTEL_EXPORTER_OTLP_${signal.toUpperCase()}_${setting}`;
  return variable(own) ? own : `OTEL_EXPORTER_OTLP_${setting}`;
}

/** A variable that is one of some words, in any case. The first is the default. */
export function choice<Word extends string>(name: string, words: readonly Word[]): Word {
  const given = variable(name)?.toLowerCase();
  const word = words.find((each) => each === given);
  if (given && !word) warnOnce(`${name} must be one of ${words.join(', ')}, so ${words[0]} is used.`);
  return word ?? words[0]!;
}

export const otlpProtocol = (signal: Signal): 'http/protobuf' | 'http/json' | 'grpc' =>
  choice(otlpVariableName(signal, 'PROTOCOL'), ['http/protobuf', 'http/json', 'grpc']);

/** Throws for an endpoint that cannot be parsed. */
export function otlpUrl(signal: Signal): URL {
  const name = otlpVariableName(signal, 'ENDPOINT');
  if (otlpProtocol(signal) === 'grpc') {
    const endpoint = variable(name) ?? 'http://localhost:4317';
    if (/^(?:https?|unix):\//i.test(endpoint)) return new URL(endpoint);
    const insecure = choice(otlpVariableName(signal, 'INSECURE'), ['false', 'true']) === 'true';
    return new URL(`${insecure ? 'http' : 'https'}://${endpoint.replace(/^\w+:\/\/+/, '')}`);
  }
  const url = new URL(variable(name) ?? 'http://localhost:4318');
  if (name === 'OTEL_EXPORTER_OTLP_ENDPOINT') url.pathname = url.pathname.replace(/\/?$/, `/v1/${signal}`);
  return url;
}

/** The PEM files that an endpoint with TLS is given, and a sentence on each that cannot be used. */
export function otlpCertificates(signal: Signal): {
  certificates: Record<string, string>;
  problems: string[];
} {
  const certificates: Record<string, string> = {};
  const problems: string[] = [];
  const settings = { ca: 'CERTIFICATE', cert: 'CLIENT_CERTIFICATE', key: 'CLIENT_KEY' };
  for (const [option, setting] of otlpUrl(signal).protocol === 'https:' ? Object.entries(settings) : []) {
    const name = otlpVariableName(signal, setting);
    const path = variable(name);
    try {
      if (!path) continue;
      const text = readFileSync(path, 'utf8');
      if (text.includes('-----BEGIN ')) certificates[option] = text;
      else problems.push(`The file ${path} in ${name} is not in PEM format.`);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A key that was pasted in place of its path must not be printed.
      if (/-----BEGIN |^[\w+/=]{200}/.test(path!))
        problems.push(`${name} must be the path of a file, not its content.`);
      else problems.push(`The file ${path} in ${name} cannot be read (${code}).`);
    }
  }
  return { certificates, problems };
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
    exporter === 'otlp' && otlpProtocol(signal) === 'grpc'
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
  warnOnce(`${name} is ignored. Use the other OTEL_* variables, or start your own SDK with that file.`);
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

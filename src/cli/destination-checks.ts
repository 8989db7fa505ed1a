import { encodeEvents, eventsDestination, receiptOf } from '../export/apidepth/protocol';
import { collectorAddress } from '../export/apidepth/collector-address';
import type { Settings } from '../config/options';
import {
  type Exporters,
  type Signal,
  endpointProblem,
  otlpCertificates,
  otlpVariableName,
  variable,
} from '../config/destinations';
import type { ApidepthEvent } from '../export/apidepth/events';
import { HttpSender } from '../export/http-sender';
import { DeliveryError, type Receipt } from '../export/receipt';
import { PACKAGE_NAME } from '../base/version';
import { type Knobs, diagnose } from './diagnosis';

/** The exporters that send something out. */
const LABELS: Readonly<Record<string, string>> = { otlp: 'OTLP', zipkin: 'Zipkin' };

export interface CheckResult {
  readonly verdict: 'ok' | 'failed' | 'skipped';
  readonly destination: string;
  readonly detail: string;
}

async function check(destination: string, knobs: Knobs, receipt: Promise<Receipt>): Promise<CheckResult> {
  const startedAt = performance.now();
  // An attempt ends by its own time limit, but does not keep the process alive.
  const alive = setInterval(() => {}, 1000);
  const fault = diagnose(await receipt, knobs);
  clearInterval(alive);
  return fault
    ? { verdict: 'failed', destination, detail: fault }
    : { verdict: 'ok', destination, detail: `Accepted in ${Math.round(performance.now() - startedAt)} ms.` };
}

export async function checkApidepth(settings: Settings): Promise<CheckResult> {
  const address = collectorAddress(settings);
  if ('problem' in address) return { verdict: 'failed', destination: 'Apidepth', detail: address.problem };
  const event: ApidepthEvent = {
    vendor: 'apidepth-test',
    endpoint: '/test',
    method: 'GET',
    status: 200,
    outcome: 'success',
    duration_ms: 1,
    cold_start: false,
    env: settings.environment ?? 'test',
    ts: Date.now(),
    test: true,
  };
  const sent = new Promise<Receipt>((resolve) =>
    // Without the custom vendors, because a check must not change the dashboard.
    new HttpSender(eventsDestination(address)).send(encodeEvents([event], []), (result) =>
      resolve(receiptOf(result, address.eventsUrl)),
    ),
  );
  const knobs = { address: 'APIDEPTH_COLLECTOR_URL', credentials: 'APIDEPTH_API_KEY' };
  return check(`Apidepth at ${address.eventsUrl.origin}`, knobs, sent);
}

function knobsOf(signal: Signal, name: string): Knobs {
  if (name === 'zipkin')
    return { address: 'OTEL_EXPORTER_ZIPKIN_ENDPOINT', credentials: 'the Zipkin server' };
  return {
    address: otlpVariableName(signal, 'ENDPOINT'),
    credentials: otlpVariableName(signal, 'HEADERS'),
    protocol: otlpVariableName(signal, 'PROTOCOL'),
    clientCertificate: `${otlpVariableName(signal, 'CLIENT_CERTIFICATE')} and ${otlpVariableName(signal, 'CLIENT_KEY')}`,
  };
}

/** Only the origin is shown: some backends take a token in the path or the userinfo. */
function labelOf(signal: Signal, name: string): string {
  const endpoint = variable(knobsOf(signal, name).address);
  const url = endpoint && (/^https?:\/\//i.test(endpoint) ? endpoint : `http://${endpoint}`);
  const place = url ? (URL.canParse(url) ? new URL(url).host : 'its endpoint') : 'localhost (the default)';
  return `${LABELS[name]} ${signal} at ${place}`;
}

/** Sends one span and one metric point through the very exporters that `register` would build. */
function sendTestItems(exporters: Exporters): Promise<CheckResult>[] {
  const { OwnSdk }: typeof import('../start/own/own-sdk') = require('#own-sdk');
  process.env.OTEL_TRACES_SAMPLER = 'always_on';
  const sdk = new OwnSdk(exporters);
  sdk.startTracing([]).provider.getTracer(PACKAGE_NAME).startSpan(`${PACKAGE_NAME} test`).end();
  sdk.startMetrics().provider.getMeter(PACKAGE_NAME).createCounter('apidepth.test').add(1);
  const checks = (['traces', 'metrics'] as const).flatMap((signal) =>
    exporters[signal].map((name) => {
      const exporter = sdk.exporters.find((each) => each.signal === signal && each.name === name);
      const receipt = new Promise<Receipt>((resolve) => {
        if (exporter) exporter.onReceipt = resolve;
        else resolve(new DeliveryError('The exporter did not start.', 'drop-all'));
      });
      return check(labelOf(signal, name), knobsOf(signal, name), receipt);
    }),
  );
  void sdk.flush();
  return checks;
}

export function checkOpenTelemetry(exporters: Exporters): Promise<CheckResult[]> {
  const results: CheckResult[] = [];
  const toCheck: Record<Signal, string[]> = { traces: [], metrics: [] };
  for (const signal of ['traces', 'metrics'] as const) {
    for (const name of exporters[signal]) {
      const problem =
        endpointProblem(signal, name) ?? (name === 'otlp' && otlpCertificates(signal).problems.join(' '));
      const destination = `${LABELS[name] ?? name} ${signal}`;
      if (problem) results.push({ verdict: 'failed', destination, detail: problem });
      else if (name in LABELS) toCheck[signal].push(name);
      else results.push({ verdict: 'skipped', destination, detail: 'It sends nothing out.' });
    }
  }
  const checks = toCheck.traces.length + toCheck.metrics.length > 0 ? sendTestItems(toCheck) : [];
  return Promise.all(checks).then((checked) => [...results, ...checked]);
}

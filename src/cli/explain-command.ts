import { unescape } from 'node:querystring';
import { type Command, InvalidArgumentError } from 'commander';
import { toEvent } from '../export/apidepth/events';
import { useRemoteRegistry } from '../export/apidepth/registry';
import { atAuthority } from '../capture/destination';
import { loadConfig, whyNothingIsRecorded } from '../config/config-file';
import { type Settings, isSdkDisabled } from '../config/options';
import { readOperation } from '../facts/operation';
import { spanAttributes, spanName } from '../spans/span-attributes';
import { setSpanCall } from '../spans/span-call';
import type { VendorCall } from '../base/vendor-call';
import { VendorCatalog } from '../vendors/catalog';
import { IgnoredHosts } from '../vendors/ignored-hosts';
import { PACKAGE_NAME } from '../base/version';
import { warnOnce } from '../base/warn';

const EXAMPLE_DURATION_MS = 100;

interface Flags {
  readonly method: string;
  readonly header?: readonly string[];
}

function parseMethod(text: string): string {
  if (!/^[a-z-]+$/i.test(text)) throw new InvalidArgumentError('Give an HTTP method, such as POST.');
  return text.toUpperCase();
}

function parseUrl(text: string): URL | undefined {
  const withScheme = /^[a-z][a-z\d+.-]*:\/\//i.test(text) ? text : `https://${text}`;
  if (text.startsWith('/') || !URL.canParse(withScheme)) return undefined;
  const url = new URL(withScheme.replace(/^ws/i, 'http'));
  return url.protocol === 'https:' || url.protocol === 'http:' ? url : undefined;
}

function headerReader(lines: readonly string[]): (name: string) => string | undefined {
  return (name) =>
    lines
      .find((line) => line.trim().toLowerCase().startsWith(`${name}:`))
      ?.replace(/^[^:]*:/, '')
      .trim();
}

/** The resource that an SDK would make of OTEL_RESOURCE_ATTRIBUTES. It gives the events' environment. */
function declaredResource(): { attributes: Record<string, string> } {
  const pairs = (process.env.OTEL_RESOURCE_ATTRIBUTES ?? '').split(',').map((pair) => pair.split('='));
  return {
    attributes: Object.fromEntries(
      pairs.map(([key = '', value = '']) => [key.trim(), unescape(value.trim())]),
    ),
  };
}

function table(fields: object): string[] {
  const rows = Object.entries(fields).filter(([, value]) => value !== undefined);
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, value]) => `  ${name.padEnd(width)}  ${String(value)}`);
}

function describeCall(call: VendorCall, path: string, settings: Settings): string[] {
  const attributes = spanAttributes(call);
  const endTime: [number, number] = [Math.floor(call.startTime / 1000), 0];
  const duration: [number, number] = [0, call.durationMs * 1e6];
  const span = { attributes, duration, endTime, resource: declaredResource() };
  setSpanCall(span, { call, path });
  const event = toEvent(span, settings.environment);
  return [
    `Vendor    ${call.vendor}`,
    `Template  ${call.template}`,
    ...(call.operation === undefined ? [] : [`Operation ${call.operation}`]),
    '',
    `This is exported if the vendor answers 200 after ${call.durationMs} ms on an open connection.`,
    '',
    `Span "${spanName(call)}"`,
    ...table(attributes),
    '',
    `Event for Apidepth${settings.apiKey === undefined ? ' (sent only with an API key)' : ''}`,
    ...table(event ?? {}),
    '',
    'A real call adds its timings, its quota and, if it fails, a short error code.',
    ...(settings.readBodies
      ? ['Where a vendor has them, it adds the model, the tokens or the GraphQL operation.']
      : []),
    'Nothing else of its query string, headers or body is exported.',
  ];
}

function explain(url: URL, { method, header = [] }: Flags, settings: Settings): string[] {
  const path = url.pathname + url.search;
  const { scheme, host, port } = atAuthority(url.protocol.slice(0, -1), url.host, url.pathname);
  if (new IgnoredHosts(settings.ignoredHosts).has(host, port, path)) {
    return [
      `${url.host} is in APIDEPTH_IGNORED_HOSTS or the config file's ignoredHosts, so nothing is exported.`,
    ];
  }
  const endpoint = new VendorCatalog(settings).identify(host, port, path);
  if (!endpoint) {
    return [
      `${url.host} is not a known vendor for this path, so nothing is exported.`,
      `To record it, set APIDEPTH_EXTRA_VENDORS=name=${url.host} or the extraVendors option,`,
      `or give its OpenAPI file to: ${PACKAGE_NAME} add NAME FILE`,
    ];
  }
  const { vendor, template, address } = endpoint;
  return describeCall(
    {
      ...readOperation({ method, header: headerReader(header), destination: { path } }, endpoint, undefined),
      vendor: vendor.name,
      template,
      method,
      scheme,
      address,
      port,
      startTime: Date.now(),
      durationMs: EXAMPLE_DURATION_MS,
      status: 200,
      outcome: 'success',
      failed: false,
      coldStart: false,
      timing: {},
    },
    path,
    settings,
  );
}

export function addExplainCommand(program: Command): void {
  program
    .command('explain')
    .summary('show what would be exported for a URL')
    .description(
      'Show the vendor and the template of a URL, and exactly what a call to it would export. ' +
        'Reads the APIDEPTH_* variables and the config file, and contacts no one.',
    )
    .argument('<url>', 'such as https://api.stripe.com/v1/charges/ch_123')
    .option('-X, --method <method>', 'the HTTP method', parseMethod, 'GET')
    .option(
      '-H, --header <header>',
      'a header that names the operation, such as "x-amz-target: DynamoDB_20120810.PutItem"',
      (line: string, earlier?: string[]) => [...(earlier ?? []), line],
    )
    .action((text: string, flags: Flags, command: Command) => {
      // The argument is not repeated, because it may hold a secret.
      const url = parseUrl(text.trim()) ?? command.error('error: <url> must be an http or https URL');
      const config = loadConfig();
      const { settings } = config;
      const obstacle =
        settings.enabled || config.faults.length > 0 ? whyNothingIsRecorded(config) : undefined;
      if (obstacle) return void process.stdout.write(`${obstacle}\n`);
      if (!settings.enabled || isSdkDisabled()) {
        warnOnce(
          'Recording is switched off, so nothing is exported. This shows what would be exported with it on.',
        );
      }
      // This reads the registry's cache, and is released before its download would start.
      const releaseRegistry = useRemoteRegistry(settings);
      process.stdout.write(`${explain(url, flags, settings).join('\n')}\n`);
      releaseRegistry();
    });
}

import type { Span } from '@opentelemetry/api';
import { FILE_SETTINGS } from '../base/global-keys';
import type { VendorCall } from '../base/vendor-call';
import type { CustomVendor } from '../vendors/custom-vendor';
import type { HostRule } from '../vendors/host-rule';
import { OPTION_RULES, type OptionRule, type Reading } from './option-rules';
import type { Prices } from './prices';
import { readLeniently, readStrictly } from './read-option';
import { orMaskAll } from './route-syntax';
import { unquote } from './typed-text';
import type { ExtraVendors } from './vendor-options';

export interface FlushErrorDetails {
  /** Events given up on because of this failure. */
  readonly droppedEvents: number;
  readonly consecutiveFailures: number;
  readonly totalDropped: number;
}

export type CallHook = (span: Span, call: VendorCall) => unknown;

/** One type for every class. An option that is left out comes from its `APIDEPTH_*` environment variable. */
export interface ApidepthOptions {
  /** `false` stays off, also after the SDK has called `enable()`. Default `true`. */
  enabled?: boolean | undefined;
  /** The share of calls, from 0 to 1, that become spans. Metrics count every call. Default 1. */
  sampleRate?: number | undefined;
  /** Hosts or globs that are never recorded. */
  ignoredHosts?: readonly string[] | undefined;
  /** Your own vendors, and more hosts or routes for those of the catalog. */
  extraVendors?: ExtraVendors | undefined;
  /** Treats any other host, except loopback, as a vendor named after it. Default `false`. */
  captureUnknownHosts?: boolean | undefined;
  /** Reads the model, tokens, GraphQL operation and error code from bodies, where a vendor has them. Default `true`. */
  readBodies?: boolean | undefined;
  /** Estimates what AI calls cost. Default `true`. */
  costs?: boolean | undefined;
  /** Your own prices by model. They win over list prices. */
  prices?: Prices | undefined;
  /** Puts the vendor's request id on spans. Default `false`. */
  requestIds?: boolean | undefined;
  /** The longest that `process.exit()` or a crash waits for the last delivery. 0 is no wait. Default 1,500. */
  exitWaitMs?: number | undefined;
  /** A failed call becomes a span whatever `sampleRate` says. Default `false`. */
  keepFailures?: boolean | undefined;
  /** Counts and times the webhooks that vendors send to the application. Default `false`; on under `run`. */
  webhooks?: boolean | undefined;
  /** Names of the vendors that receive trace headers. By default none does. */
  propagateTo?: readonly string[] | undefined;
  /** Runs just before a call's span ends, to add attributes. A throw is logged and contained. */
  callHook?: CallHook | undefined;
  /** Turns on export to Apidepth and its remote registry. */
  apiKey?: string | undefined;
  /** The base URL of Apidepth's collector, or its full events URL. */
  collectorUrl?: string | undefined;
  /** The environment tag of events sent to Apidepth. */
  environment?: string | undefined;
  /** Seconds between sends to Apidepth. Default 20. */
  flushInterval?: number | undefined;
  /** The most events that wait for Apidepth. Default 20,000. */
  maxQueueSize?: number | undefined;
  /** Seconds between fetches of the remote registry. Default 21,600. */
  registryRefreshInterval?: number | undefined;
  /** Where the remote registry is cached. By default a private file of the user. */
  registryCachePath?: string | undefined;
  /** Is told of each failed send to Apidepth. */
  onFlushError?: ((error: Error, details: FlushErrorDetails) => unknown) | undefined;
}

type Defaulted =
  | 'enabled'
  | 'sampleRate'
  | 'captureUnknownHosts'
  | 'readBodies'
  | 'costs'
  | 'requestIds'
  | 'exitWaitMs'
  | 'keepFailures'
  | 'webhooks'
  | 'propagateTo'
  | 'flushInterval'
  | 'maxQueueSize'
  | 'registryRefreshInterval';

/** The options, checked, with the environment and the defaults filled in. */
export type Settings = Readonly<
  { [Name in Defaulted]: NonNullable<ApidepthOptions[Name]> } & Omit<
    ApidepthOptions,
    Defaulted | 'ignoredHosts' | 'extraVendors'
  > & {
      ignoredHosts: readonly HostRule[];
      extraVendors: readonly CustomVendor[];
    }
>;

/** What the config file sets, checked. */
export type FileSettings = Partial<Settings> & {
  /** It may have routes that could not be read. */
  readonly routesAreLost?: boolean;
};

// A symbol passes through the classes, and through a spread, without becoming an option that users can give.
function checkedOptions(
  given: ApidepthOptions | undefined,
): ApidepthOptions & { [FILE_SETTINGS]?: FileSettings } {
  const options = given ?? {};
  if (typeof options !== 'object' || Array.isArray(options)) throw new TypeError('options must be an object');
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(OPTION_RULES, name));
  if (unknown !== undefined) {
    throw new TypeError(
      `${JSON.stringify(unknown)} is not an option. The options are ${Object.keys(OPTION_RULES).join(', ')}`,
    );
  }
  return options;
}

export function withFileSettings(options: ApidepthOptions | undefined, file: FileSettings): ApidepthOptions {
  const carrier = { ...checkedOptions(options), [FILE_SETTINGS]: file };
  return carrier;
}

function fromEnvironment(rule: OptionRule, context: Omit<Reading, 'complain'>): unknown {
  const variable = `APIDEPTH_${context.name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
  return rule.fromText && readLeniently(rule, process.env[variable], context, { source: variable });
}

/**
 * Throws a TypeError for a wrong option. A wrong environment variable gets a warning and counts as unset, unless
 * it is an opt-out. Reads nothing from disk: see `loadConfig`.
 */
export function resolveOptions(given?: ApidepthOptions): Settings {
  const options = checkedOptions(given);
  const settings: Record<string, unknown> = {};
  for (const [name, rule] of Object.entries(OPTION_RULES)) {
    const key = name as keyof ApidepthOptions;
    const context = { name, vendors: settings.extraVendors as Settings['extraVendors'] | undefined };
    const own = readStrictly(rule, options[key], context) ?? fromEnvironment(rule, context);
    const fromFile = options[FILE_SETTINGS]?.[key];
    settings[name] = rule.adds ? [own ?? [], fromFile ?? []].flat() : (own ?? fromFile ?? rule.fallback?.());
  }
  return options[FILE_SETTINGS]?.routesAreLost
    ? withWordsMasked(settings as Settings)
    : (settings as Settings);
}

/** Plain words in a path are exported for a vendor without routes, and the lost ones may have masked some. */
function withWordsMasked(settings: Settings): Settings {
  const extraVendors = settings.extraVendors.map((vendor) => ({
    ...vendor,
    routes: orMaskAll(vendor.routes),
  }));
  return { ...settings, extraVendors, captureUnknownHosts: false };
}

/** Whether OpenTelemetry's own switch is off. It is read as the SDK reads it, but also in quotes. */
export function isSdkDisabled(): boolean {
  return unquote(process.env.OTEL_SDK_DISABLED ?? '').toLowerCase() === 'true';
}

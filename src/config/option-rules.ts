import type { CustomVendor } from '../vendors/custom-vendor';
import { readEntries } from './complaints';
import { parsePrices } from './prices';
import { SPOOL_VARIABLE } from './run-variable';
import {
  readCount,
  readFlag,
  readJson,
  readList,
  readMilliseconds,
  readSeconds,
  readShare,
  splitParts,
  splitWords,
} from './typed-text';
import { parseExtraVendors, parseIgnoredHosts, type VendorReading, vendorsFromText } from './vendor-options';

export interface Reading extends VendorReading {
  readonly name: string;
  /** The user's own vendors, as far as they are read. */
  readonly vendors?: readonly CustomVendor[];
}

export interface OptionRule {
  /** Returns the value to use, or throws a TypeError. The message never repeats a value, which may be a secret. */
  readonly check: (value: unknown, reading: Reading) => unknown;
  /** Absent for an option that only code can give. */
  readonly fromText?: (text: string, reading: Reading) => unknown;
  readonly fallback?: () => unknown;
  /** The config file's entries are added to those from elsewhere. */
  readonly adds?: boolean;
  /** For an opt-out: what holds when the user said something that cannot be read. */
  readonly closed?: {
    readonly value: unknown;
    readonly effect: string;
    /** Finds the opt-out in a broken file, or under a misspelt key. */
    readonly mention: RegExp;
  };
}

/** Stands for a `collectorUrl` that could not be read, so that the hosted service does not take its place. */
export const UNREADABLE_URL = 'unreadable:';

// A longer delay overflows Node's timers, which then fire at once.
const MAX_INTERVAL_SECONDS = 2_147_483;
const MAX_EXIT_WAIT_MS = 60_000;

function accepting(description: string, accepts: (value: unknown) => boolean): OptionRule['check'] {
  return (value, { name }) => {
    if (!accepts(value)) throw new TypeError(`${name} must be ${description}`);
    return value;
  };
}

function flag(fallback: boolean): OptionRule {
  return {
    check: accepting('true or false', (value) => typeof value === 'boolean'),
    fromText: readFlag,
    fallback: () => fallback,
  };
}

function number(description: string, accepts: (value: number) => boolean): OptionRule['check'] {
  return accepting(description, (value) => typeof value === 'number' && accepts(value));
}

function seconds(fallback: number): OptionRule {
  return {
    check: number(
      `a number of seconds above 0 and at most ${MAX_INTERVAL_SECONDS}`,
      (value) => value > 0 && value <= MAX_INTERVAL_SECONDS,
    ),
    fromText: readSeconds,
    fallback: () => fallback,
  };
}

function text(description = 'a string', accepts: (text: string) => boolean = () => true): OptionRule {
  return {
    check: accepting(description, (value) => typeof value === 'string' && accepts(value)),
    fromText: (typed) => typed,
  };
}

const vendorNames: OptionRule = {
  check(value, { name, complain }) {
    if (!Array.isArray(value))
      throw new TypeError(`${name} must be an array of vendor names, such as ["stripe"]`);
    return readEntries(
      { name, entries: value, mustBe: 'the name of a vendor' },
      (entry) => (typeof entry === 'string' ? entry.trim().toLowerCase() : undefined),
      complain,
    );
  },
  fromText(typed, { vendors = [] }) {
    const isOneName = (part: string): boolean =>
      vendors.some(({ name }) => name.toLowerCase() === part.toLowerCase());
    return (
      readJson(typed) ?? splitParts(typed).flatMap((part) => (isOneName(part) ? part : splitWords(part)))
    );
  },
  fallback: () => [],
};

const callback: OptionRule = { check: accepting('a function', (value) => typeof value === 'function') };

export const OPTION_RULES: Readonly<Record<string, OptionRule>> = {
  enabled: {
    ...flag(true),
    closed: {
      value: false,
      effect: 'recording is off',
      // Not as a word of a route or a host.
      mention: /(?<![a-z/:.-])(?:enabled?\b(?!\W*true)|disabled?\b(?!\W*false))/i,
    },
  },
  sampleRate: {
    check: number('a number from 0 to 1', (value) => value >= 0 && value <= 1),
    fromText: readShare,
    fallback: () => 1,
  },
  ignoredHosts: {
    check: (value, { complain }) => parseIgnoredHosts(value, complain),
    fromText: readList,
    adds: true,
    closed: {
      value: [{ host: '*' }],
      effect: 'every host is ignored',
      mention: /ignored?.?hosts?(?!\W*\[\s*\])/i,
    },
  },
  extraVendors: {
    check: (value, reading) => parseExtraVendors(value, reading),
    fromText: (typed, { complain }) => vendorsFromText(typed, complain),
    adds: true,
  },
  captureUnknownHosts: flag(false),
  readBodies: {
    ...flag(true),
    closed: { value: false, effect: 'no body is read', mention: /read.?bod(?:y|ies)(?!\W*true)/i },
  },
  costs: flag(true),
  prices: {
    check: (value, { complain }) => parsePrices(value, complain),
    fromText: (typed) => readJson(typed) ?? typed,
  },
  requestIds: flag(false),
  exitWaitMs: {
    check: number(
      `a number of milliseconds from 0 to ${MAX_EXIT_WAIT_MS}`,
      (value) => value >= 0 && value <= MAX_EXIT_WAIT_MS,
    ),
    fromText: readMilliseconds,
    fallback: () => 1500,
  },
  keepFailures: flag(false),
  webhooks: { ...flag(false), fallback: () => Boolean(process.env[SPOOL_VARIABLE]) },
  propagateTo: vendorNames,
  callHook: callback,
  apiKey: text(),
  collectorUrl: {
    ...text('an http or https URL', (url) => /^https?:\/\//i.test(url) && URL.canParse(url)),
    closed: { value: UNREADABLE_URL, effect: 'nothing is sent to Apidepth', mention: /collector.?ur[il]/i },
  },
  environment: text(),
  flushInterval: seconds(20),
  maxQueueSize: {
    check: number('a whole number above 0', (value) => Number.isSafeInteger(value) && value > 0),
    fromText: readCount,
    fallback: () => 20_000,
  },
  registryRefreshInterval: seconds(21_600),
  registryCachePath: text(),
  onFlushError: callback,
};

// OpenTelemetry's API lets the first SDK that registers win, and tells no one. `register` runs before the
// application, so it has to notice a later SDK and give way to it. Patching the API's setters would miss its other
// copies: another version, the ESM build, one in a bundle. So this file watches the object that all of them share.
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { MeterProvider, ProxyTracerProvider, TracerProvider } from '@opentelemetry/api';
import type { Stop } from '../base/hooks';
import { API_WATCH, NEW_REQUESTS } from '../base/global-keys';
import { API_GLOBALS } from '../base/registered-api';
import { isTracing, sentryClient } from '../spans/tracers/sentry';
import { warnOnce } from '../base/warn';
import { callersApiVersion } from './join/api-version';

const SLOTS = ['trace', 'metrics', 'context', 'propagation'] as const;

const VERSION_NOT_FOUND =
  "The application's OpenTelemetry SDK could not register, because it has another version of @opentelemetry/api. Start that SDK first, or use one version.";

type Slot = (typeof SLOTS)[number];
type Globals = Partial<Record<Slot | 'version', unknown>>;

const shared = globalThis as { [API_GLOBALS]?: Globals; [API_WATCH]?: Watch };

/** What the application has registered. Our stand-ins are accessors, and so have no `value`. */
function registered(slot: Slot, globals = shared[API_GLOBALS]): unknown {
  return Object.getOwnPropertyDescriptor(globals ?? {}, slot)?.value;
}

/** The API registers a proxy, and only then hands it the provider. */
function afterDelegation(proxy: Partial<ProxyTracerProvider>, then: () => void): void {
  if (typeof proxy.setDelegate !== 'function') return then();
  proxy.setDelegate = (provider) => {
    Reflect.deleteProperty(proxy, 'setDelegate');
    proxy.setDelegate?.(provider);
    then();
  };
}

/**
 * Every copy registers in the same steps: it assigns the shared object to `globalThis`, checks that the slot is
 * free and that `version` is exactly its own, and fills the slot. Every other use starts by reading `globalThis`.
 */
class Watch {
  readonly listeners = new Set<() => void>();
  #globals = shared[API_GLOBALS];
  #standIns: Globals = {};
  #registering = false;
  #registrantIsUs = false;
  #versionIsOpen = false;

  constructor() {
    this.#watchFreeSlots();
    Object.defineProperty(globalThis, API_GLOBALS, {
      configurable: true,
      get: () => {
        this.#registering = false;
        return this.#globals;
      },
      set: (globals: Globals | undefined) => {
        this.#globals = globals;
        this.#registering = true;
        this.#watchFreeSlots();
      },
    });
  }

  standIn(register: () => void): Stop {
    this.#registrantIsUs = true;
    try {
      register();
    } finally {
      this.#registrantIsUs = false;
    }
    this.#leaveVersionOpen();
    const standIns = this.#standIns;
    return () => {
      if (this.#standIns === standIns) this.#standIns = {};
    };
  }

  #watchFreeSlots(): void {
    const globals = this.#globals;
    if (!globals) return;
    for (const slot of SLOTS.filter((each) => !Object.hasOwn(globals, each))) {
      // `trace.disable()` and its like delete the slot, and with it a stand-in.
      delete this.#standIns[slot];
      Object.defineProperty(globals, slot, {
        configurable: true,
        get: () => (this.#registering ? this.#noteAttempt() : this.#standIns[slot]),
        set: (value: object) => {
          this.#fill(globals, slot, value);
        },
      });
    }
  }

  /** Not by way of `globalThis`, where a read counts as the end of a registration. */
  #applicationHasRegistered(): boolean {
    return SLOTS.some((slot) => registered(slot, this.#globals));
  }

  /** The slot reads as free. If it stays free, the version was wrong. */
  #noteAttempt(): undefined {
    if (!this.#versionIsOpen || this.#registrantIsUs || this.#applicationHasRegistered()) return;
    void Promise.resolve().then(() => this.#applicationHasRegistered() || warnOnce(VERSION_NOT_FOUND));
  }

  #fill(globals: Globals, slot: Slot, value: object): void {
    if (this.#registrantIsUs) {
      this.#standIns[slot] = value;
      return;
    }
    Object.defineProperty(globals, slot, { value, writable: true, enumerable: true });
    const tell = (): void => this.listeners.forEach((listener) => listener());
    if (slot === 'trace') afterDelegation(value, tell);
    else if (slot === 'metrics') tell();
  }

  /** Without us, the version would be that of the application's first registration. */
  #leaveVersionOpen(): void {
    const globals = this.#globals;
    if (!globals) return;
    let { version } = globals;
    const currentVersion = (): unknown => {
      if (!this.#registering || this.#applicationHasRegistered()) return version;
      return (version = callersApiVersion(currentVersion) ?? version);
    };
    // A new object, because API 1.10 does not let `version` be redefined.
    const standIns = { ...this.#standIns };
    const open = Object.defineProperty({ ...globals }, 'version', { get: currentVersion });
    this.#versionIsOpen = true;
    this.#globals = open;
    this.#watchFreeSlots();
    this.#standIns = standIns;
  }
}

// On globalThis, because a second copy of this package must not take our stand-ins for an application's SDK.
const watch = (): Watch => (shared[API_WATCH] ??= new Watch());

export function applicationTracerProvider(): TracerProvider | undefined {
  const proxy = registered('trace') as (TracerProvider & Partial<ProxyTracerProvider>) | undefined;
  return proxy?.getDelegate?.() ?? proxy;
}

export const applicationMeterProvider = (): MeterProvider | undefined =>
  registered('metrics') as MeterProvider | undefined;

/** Calls `listener`, on the application's stack, each time that it has registered a tracer or meter provider. */
export function onProviderRegistered(listener: () => void): Stop {
  const { listeners } = watch();
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Calls `listener` once: now, or when the application turns out to have a tracer or a meter provider. */
export function whenApplicationHasSdk(listener: () => void): Stop {
  const check = (): void => {
    if (!registered('trace') && !registered('metrics') && !isTracing(sentryClient())) return;
    stop();
    listener();
  };
  const stopWatching = onProviderRegistered(check);
  // Sentry 11 registers nothing, so each request is a reason to look.
  subscribe(NEW_REQUESTS, check);
  const stop = (): void => {
    stopWatching();
    unsubscribe(NEW_REQUESTS, check);
  };
  check();
  return stop;
}

/** What `register` gives the API serves the application, until it registers its own or the result is called. */
export const standIn = (register: () => void): Stop => watch().standIn(register);

export const isRegistered = (slot: Slot): boolean => registered(slot) !== undefined;

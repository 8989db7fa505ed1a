import { isDeepStrictEqual } from 'node:util';
import type { Stop } from '../base/hooks';
import { realTimers } from '../base/real-timers';
import type { Config } from '../config/config-file';
import type { ApidepthOptions } from '../config/options';
import { RUNNING } from '../base/global-keys';
import { warnOnce } from '../base/warn';
import { HOW_TO_ADD_A_DESTINATION, hasDestination, isSwitchedOff } from '../config/destinations';
import { flushAtExit } from './exit';
import { Pipeline } from './pipeline';
import { canRecordHere, loadConfigIfPermitted } from './runtime';
import { type SdkStats, statsOf } from './stats';

export interface ApidepthSdk {
  /** Delivers every span, metric and event so far, or gives up on a backend that is down. Never rejects. */
  flush(this: void): Promise<void>;
  /** Flushes, stops recording and removes the exit hooks. Never rejects. */
  shutdown(this: void): Promise<void>;
  /** The state of the delivery of events to Apidepth, and of spans. */
  stats(this: void): SdkStats;
}

interface Running {
  readonly sdk: ApidepthSdk;
  readonly options: ApidepthOptions;
  /** Whether it has a destination of its own. */
  readonly sends: boolean;
}

// On globalThis, because a bundler such as Next.js's may load this package once for each route.
const shared = globalThis as { [RUNNING]?: Running };

const START_IS_OVER_MS = 10_000;

const IDLE: ApidepthSdk = Object.freeze({
  flush: () => Promise.resolve(),
  shutdown: () => Promise.resolve(),
  stats: () => statsOf(),
});

/** The application may yet start an SDK, so this is said only once its start is surely over. */
function warnUnlessJoined(pipeline: Pipeline): Stop {
  const warn = (): void => {
    if (!pipeline.joined) warnOnce(`Vendor calls are sent nowhere. ${HOW_TO_ADD_A_DESTINATION}`);
  };
  const timer = realTimers.setTimeout(warn, START_IS_OVER_MS).unref();
  process.on('exit', warn);
  return () => {
    realTimers.clearTimeout(timer);
    process.off('exit', warn);
    warn();
  };
}

function run(config: Config, sends: boolean): ApidepthSdk {
  const pipeline = new Pipeline(config);
  const unhook = sends ? flushAtExit(pipeline, config.settings.exitWaitMs) : warnUnlessJoined(pipeline);
  let stopped: Promise<void> | undefined;
  return {
    flush: () => stopped ?? pipeline.flush(),
    shutdown() {
      if (stopped) return stopped;
      delete shared[RUNNING];
      unhook();
      return (stopped = pipeline.shutdown());
    },
    stats: () => pipeline.stats(),
  };
}

/**
 * Records vendor calls: into the application's OpenTelemetry SDK if it has one, now or later, and else to where
 * the `OTEL_*` variables say. While it runs, a further call returns the same object. Throws only for a wrong option.
 */
export function startApidepth(options: ApidepthOptions = {}): ApidepthSdk {
  const running = shared[RUNNING];
  const hasOptions = Object.keys(options ?? {}).length > 0;
  // A function may ask for the running object at every call, and must not read the config file each time.
  if (running?.sends && !hasOptions) return running.sdk;
  const config = loadConfigIfPermitted(options);
  if (!config) return IDLE;
  const sends = hasDestination(config.settings);
  if (running && (running.sends || !sends)) {
    if (hasOptions && !isDeepStrictEqual(options, running.options)) {
      warnOnce('startApidepth() is already running, so the options of this call are ignored.');
    }
    return running.sdk;
  }

  // A start without a destination gives way to one that has it, as after the application has read its `.env`.
  void running?.sdk.shutdown();
  if (isSwitchedOff(config.settings) || !canRecordHere()) return IDLE;
  try {
    return (shared[RUNNING] = { sdk: run(config, sends), options, sends }).sdk;
  } catch (error) {
    warnOnce(`Vendor calls are not recorded, because the SDK did not start: ${(error as Error).message}`);
    return IDLE;
  }
}

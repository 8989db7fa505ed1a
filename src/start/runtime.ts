// Bun and Deno run Node's modules, but tell of fewer requests: Bun of none, and Deno of all but those of fetch().
import { warnOnce } from '../base/warn';
import { type Config, loadConfig } from '../config/config-file';
import type { ApidepthOptions } from '../config/options';

export const UNRECORDED = {
  bun: 'Calls made on Bun are not recorded. Run the application on Node.js to record them.',
  deno: 'On Deno, calls made with fetch() are not recorded. Calls made with node:http, node:http2 and undici are recorded.',
};

/** Undefined on Node.js. */
export const OTHER_RUNTIME = (['bun', 'deno'] as const).find((name) => name in process.versions);

/** Says in one line what this runtime hides. */
export function canRecordHere(): boolean {
  if (OTHER_RUNTIME) warnOnce(UNRECORDED[OTHER_RUNTIME]);
  return OTHER_RUNTIME !== 'bun';
}

/** Undefined where Deno's permissions forbid reading the settings. */
export function loadConfigIfPermitted(options?: ApidepthOptions): Config | undefined {
  try {
    return loadConfig(options);
  } catch (error) {
    if ((error as Error).name !== 'NotCapable') throw error;
    warnOnce(`No calls are recorded, because Deno does not permit it: ${(error as Error).message}`);
    return undefined;
  }
}

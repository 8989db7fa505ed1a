import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { findCatalogVendor } from '../vendors/catalog-vendors';
import { warnOnce } from '../base/warn';
import { readFileSettings } from './file-settings';
import { OPTION_RULES } from './option-rules';
import { type ApidepthOptions, type Settings, resolveOptions, withFileSettings } from './options';
import { unquote } from './typed-text';

const DEFAULT_FILE = 'apidepth.config.json';
/** Names the file whose faults `run` has told, so that each process under it does not tell them again. */
const TOLD_VARIABLE = 'APIDEPTH_RUN_CONFIG';

export interface Config {
  readonly settings: Settings;
  /** The given options, carrying the file's. A class or `resolveOptions` makes the same settings of them. */
  readonly options: ApidepthOptions;
  /** What is wrong with the file. */
  readonly faults: readonly string[];
}

const namedFile = (): string => unquote(process.env.APIDEPTH_CONFIG ?? '');

/** Where the config file is or would be. */
export const configFilePath = (): string => resolve(namedFile() || DEFAULT_FILE);

function configFileInUse(): string | undefined {
  try {
    return namedFile() || existsSync(DEFAULT_FILE) ? configFilePath() : undefined;
  } catch {
    // The working directory has been removed, and with it any file that a relative path could name.
    return undefined;
  }
}

/** The options, the environment and the config file together. Throws only for a wrong option. */
export function loadConfig(given?: ApidepthOptions): Config {
  const path = configFileInUse();
  if (path === undefined) return { settings: resolveOptions(given), options: given ?? {}, faults: [] };

  const file = readFileSettings(path);
  const options = withFileSettings(given, file.settings);
  const settings = resolveOptions(options);
  if (process.env[TOLD_VARIABLE] !== path) {
    for (const fault of [...file.faults, ...hostlessVendors(settings, path)]) warnOnce(fault);
  }
  return { settings, options, faults: file.faults };
}

/** A sentence on the setting, or the mistake in one, that keeps every call from being recorded. */
export function whyNothingIsRecorded({ settings, faults }: Config): string | undefined {
  const { enabled, ignoredHosts } = OPTION_RULES;
  const effect = (settings.enabled ? ignoredHosts : enabled)!.closed!.effect;
  const ignoresAll = settings.ignoredHosts.some(
    ({ host, port, pathPrefix }) => host === '*' && !port && !pathPrefix,
  );
  if (settings.enabled && !ignoresAll) return undefined;
  if (faults.some((fault) => fault.includes(effect)))
    return `Nothing is recorded until you correct the mistake in ${configFilePath()}.`;
  return settings.enabled
    ? 'Nothing is recorded, because APIDEPTH_IGNORED_HOSTS or the config file ignores every host.'
    : 'Nothing is recorded, because APIDEPTH_ENABLED or the config file turns recording off.';
}

/** The variables that give this process's config file to children in any folder. Call `loadConfig` too. */
export function configFileEnvironment(): NodeJS.ProcessEnv {
  const path = configFileInUse();
  return path === undefined ? {} : { APIDEPTH_CONFIG: path, [TOLD_VARIABLE]: path };
}

function hostlessVendors({ extraVendors, apiKey }: Settings, path: string): string[] {
  // With a key, the hosts may come from Apidepth's dashboard.
  if (apiKey !== undefined) return [];
  const withHosts = new Set(extraVendors.filter(({ hosts }) => hosts.length > 0).map(({ name }) => name));
  return extraVendors
    .filter(({ name }) => !withHosts.has(name) && findCatalogVendor(name) === undefined)
    .map(({ name }) => `extraVendors.${name} in ${path} has no hosts, so it is not recorded`);
}

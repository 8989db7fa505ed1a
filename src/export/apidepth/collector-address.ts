import { UNREADABLE_URL } from '../../config/option-rules';
import type { Settings } from '../../config/options';

const DEFAULT_COLLECTOR_URL = 'https://collector.apidepth.io';
const LOOPBACK_HOST = /^(?:localhost\.?|127(?:\.\d+){3}|\[::1\])$/;
const HEADER_SAFE_KEY = /^[\x21-\x7e]+$/;

export interface CollectorAddress {
  readonly apiKey: string;
  readonly eventsUrl: URL;
  readonly registryUrl: URL;
}

/** Where the key may be sent, or a sentence on why it may not be. */
export function collectorAddress({ apiKey, collectorUrl }: Settings): CollectorAddress | { problem: string } {
  if (apiKey === undefined) return { problem: 'There is no API key: set APIDEPTH_API_KEY or apiKey.' };
  if (!HEADER_SAFE_KEY.test(apiKey)) {
    return {
      problem:
        'The API key has a space, a line break or a non-ASCII character inside it: check APIDEPTH_API_KEY or apiKey.',
    };
  }
  if (collectorUrl === UNREADABLE_URL) {
    return { problem: 'APIDEPTH_COLLECTOR_URL or collectorUrl must be an http or https URL.' };
  }
  const { protocol, hostname, origin, pathname } = new URL(collectorUrl ?? DEFAULT_COLLECTOR_URL);
  if (protocol !== 'https:' && !LOOPBACK_HOST.test(hostname)) {
    return {
      problem: `The API key goes only over HTTPS or to loopback, not to ${origin}: check APIDEPTH_COLLECTOR_URL or collectorUrl.`,
    };
  }
  const base = origin + pathname.replace(/(?:\/v1(?:\/events)?)?\/*$/, '');
  return { apiKey, eventsUrl: new URL(`${base}/v1/events`), registryUrl: new URL(`${base}/v1/registry`) };
}

/** A URL that could not be read got its line when the settings were. */
export const isProblemTold = ({ collectorUrl }: Settings): boolean => collectorUrl === UNREADABLE_URL;

/** The exporter and the registry both warn with this, so that the user reads it once. */
export const KEY_REFUSED =
  'Apidepth refused the API key, so calls are not recorded there: check APIDEPTH_API_KEY or apiKey.';

export const refusesKey = (status: number | undefined): boolean => status === 401 || status === 403;

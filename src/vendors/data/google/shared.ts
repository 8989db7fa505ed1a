import type { CatalogVendor } from '../../entry';

export const GOOGLE = {
  unknownRoutes: 'masked',
  dialect: { requests: [] },
  bodies: ['google-error'],
  faults: {
    outcomes: {
      // The older APIs throttle with a 403.
      rate_limited: [
        'rateLimitExceeded',
        'userRateLimitExceeded',
        'sharingRateLimitExceeded',
        'dailyLimitExceeded',
        'quotaExceeded',
        'RESOURCE_EXHAUSTED',
      ],
    },
  },
  quotaScope: ['credential'],
} as const satisfies Partial<CatalogVendor>;

export const VERSION = /^\/v\d(?:(?:alpha|beta)\d?)?(?=\/)/;

/** The global host, the one for mutual TLS, and both kinds of regional host. */
export function hostsOf(service: string): string[] {
  return [`${service}(|.mtls|.?.rep).googleapis.com`, `?-${service}.googleapis.com`];
}

/** Google's shared host, where the path tells the API. */
export function shared(api: string): string {
  return `www.googleapis.com(|/upload|/resumable/upload|/download|/batch)/${api}`;
}

// Next.js opens a span for each `fetch()`, also for one that its caches answer.
import type { SdkSpan } from '../sdk-span';

export const isNextFetch = (span: SdkSpan): boolean =>
  span.attributes['next.span_type'] === 'AppRender.fetch';

export const isNextCacheHit = (span: SdkSpan): boolean =>
  span.attributes['next.fetch.cache_status'] === 'hit';

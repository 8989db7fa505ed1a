// Loaded as `#prices`, on the first call that needs a list price. The prices are those inside the library.
import { calcPrice, findProvider, type MatchLogic, type PriceCalculation } from '@pydantic/genai-prices';
import type { TokenCounts } from '../../base/vendor-call';
import type { Listing } from './bill';

/** The clouds resell these makers' models at the makers' prices. For other makers they have prices of their own. */
const RESOLD = ['openai', 'anthropic'];
/** A cloud's region and the maker, before a model's name. */
const PREFIX = /^(?:[a-z-]+\.(?=[a-z]))+/;
/** Dates and versions after it. */
const SUFFIX =
  /(?:[-@](?:20\d\d-?\d\d-?\d\d|\d\d-(?:20)?\d\d|\d{3,4}|v1|v2(?=@)|latest|preview|exp)|:\d+k?)+$/;
/** Where a model prices cached audio, say, the library wants that count even if it is zero. */
const NO_OVERLAPS = { cache_audio_read_tokens: 0, cache_image_read_tokens: 0, cache_video_read_tokens: 0 };

const stem = (name: string): string => name.toLowerCase().replace(PREFIX, '').replace(SUFFIX, '');

function spellings(match: MatchLogic): string[] {
  if ('or' in match) return match.or.flatMap(spellings);
  if ('and' in match) return match.and.flatMap(spellings);
  return 'regex' in match ? [] : Object.values(match);
}

/** The library matches by a part of a name, and would take `claude-opus-4-10` for `claude-opus-4-1`. */
function isSameModel(name: string, { model }: PriceCalculation): boolean {
  const wanted = stem(name);
  return [model.id, ...spellings(model.match)].some((spelling) => stem(spelling) === wanted);
}

function contextOf(tier: string): Record<string, string> {
  if (tier === 'standard') return {};
  return tier === 'batch' ? { processing: tier } : { service_tier: tier };
}

/** Where it lacks a host's or a tier's price, the library falls back on another. */
function isOwnPrice(tier: string, { model, provider }: PriceCalculation): boolean {
  const isOwn = provider.models.includes(model);
  if (tier !== 'standard')
    return isOwn && (model.price_variants ?? []).some(({ when }) => Object.values(when).includes(tier));
  return isOwn || RESOLD.some((providerId) => findProvider({ providerId })?.models.includes(model));
}

/** In US dollars. Undefined where the list does not have exactly this model at this host and tier. */
export function listCost(listing: Listing, tokens: TokenCounts, startTime: number): number | undefined {
  const { priceList, model, tier, parts } = listing;
  const usage = {
    ...NO_OVERLAPS,
    ...Object.fromEntries(Object.entries(parts).filter(([, count]) => count)),
    input_tokens: tokens.input,
    output_tokens: tokens.output ?? 0,
    cache_read_tokens: tokens.cacheRead,
    cache_write_tokens: tokens.cacheWrite,
    output_reasoning_tokens: tokens.reasoning,
  };
  try {
    const options = { providerId: priceList, priceContext: contextOf(tier), timestamp: new Date(startTime) };
    const found = calcPrice(usage, model, options);
    if (!found || !isSameModel(model, found) || !isOwnPrice(tier, found)) return undefined;
    // Other models are billed by the second or the page, or the list has no figures for them.
    return 'input_mtok' in found.model_price || model.endsWith(':free') ? found.total_price : undefined;
  } catch {
    // The parts add up to more than their total.
    return undefined;
  }
}

import type { VendorCall } from '../../base/vendor-call';
import type { Destination } from '../../capture/call-record';
import type { Vendor } from '../../vendors/catalog';
import { BoundedNames } from '../bounded-names';
import type { CallNotes } from '../call-notes';
import { type Bill, hashModelNames, type PricedParts } from '../cost/bill';
import type { BodyFacts } from './body-facts';
import type { Format } from './format';
import { isTuned, publicModel } from './names';
import { countTokens } from './token-counts';
import { Usage } from './usage';

export interface ModelCall {
  readonly facts: Pick<VendorCall, 'genAi' | 'tokens' | 'finishReasons'>;
  readonly notes: Pick<CallNotes, 'cutAnswer' | 'bill'>;
}

export interface ModelExchange {
  readonly vendor: Vendor;
  readonly destination: Destination;
  readonly format: Pick<Format, 'modelOperation' | 'modelInPath' | 'hidesReasoning'>;
  readonly askedModel: string | undefined;
  readonly answered: BodyFacts;
  readonly streamed: boolean;
}

const finishReasons = new BoundedNames(30);
const REASON = /^[A-Za-z][A-Za-z_-]{1,39}$/;
const AT_LIMIT = /^(?:(?:model_)?length|max_(?:output_)?tokens|model_context_window_exceeded|incomplete)$/i;
const BLOCKED =
  /^(?:content[_-]filter(?:ed)?|refusal|guardrail_intervened|error_toxic|blocklist|spii|model_armor|(?:image_)?(?:safety|recitation|prohibited_content))$/i;
const TIER = /^(?:on_demand_)?(flex|priority|fast|batch)$/i;
const DEPLOYMENT = /\/deployments\/([^/?]+)/;
const [AUDIO, IMAGE, VIDEO] = [/^audio$/i, /^(?:image|document)$/i, /^video$/i];

function cutAnswer(reasons: readonly string[], { blocked }: BodyFacts): CallNotes['cutAnswer'] {
  if (blocked || reasons.some((reason) => BLOCKED.test(reason))) return 'blocked';
  return reasons.some((reason) => AT_LIMIT.test(reason)) ? 'limit' : undefined;
}

/** Undefined for a model that no price list can have. */
function listedName({ vendor, format, askedModel, answered }: ModelExchange): string | undefined {
  if (isTuned(askedModel) || isTuned(answered.model)) return undefined;
  if (vendor.namesDeployments) return publicModel(answered.model);
  const asked = publicModel(askedModel);
  // The reply of a customer's own endpoint or model may name the one that it was made from.
  if (asked === undefined && (askedModel !== undefined || format.modelInPath)) return undefined;
  return vendor.ai?.pricesByRequest || answered.model === undefined ? asked : publicModel(answered.model);
}

function pricedParts(usage: Usage, operation: string | undefined): PricedParts {
  const { counts } = usage;
  const allOutputIf = (only: string): number | undefined => (operation === only ? counts.output : undefined);
  return {
    cache_write_1h_tokens: counts.hourCacheWrite ?? usage.sum('cacheLifetimes', /^1h$/),
    input_audio_tokens: counts.audioInput ?? usage.sum('inputKinds', AUDIO),
    input_image_tokens: counts.imageInput ?? usage.sum('inputKinds', IMAGE),
    input_video_tokens: usage.sum('inputKinds', VIDEO),
    cache_audio_read_tokens: usage.sum('cacheReadKinds', AUDIO),
    cache_image_read_tokens: usage.sum('cacheReadKinds', IMAGE),
    cache_video_read_tokens: usage.sum('cacheReadKinds', VIDEO),
    output_audio_tokens:
      counts.audioOutput ?? usage.sum('outputKinds', AUDIO) ?? allOutputIf('generate_speech'),
    output_image_tokens:
      counts.imageOutput ?? usage.sum('outputKinds', IMAGE) ?? allOutputIf('generate_image'),
    output_video_tokens: usage.sum('outputKinds', VIDEO),
    web_searches: counts.webSearches,
  };
}

function billOf(exchange: ModelExchange, usage: Usage, sound: boolean): Bill {
  const { vendor, destination, askedModel, answered, format } = exchange;
  const { billedInput, billedOutput } = usage.counts;
  const priceList = vendor.ai?.priceList;
  const model = listedName(exchange);
  const tier = answered.tier === undefined ? 'standard' : TIER.exec(answered.tier)?.[1]?.toLowerCase();
  const usedOtherModels = usage.sum('iterations', /^(?:advisor|fallback)_message$/) !== undefined;
  const isListed = priceList && model && tier && !answered.speed && !usedOtherModels;
  return {
    statedUsd: usage.statedUsd,
    unsound: !sound || undefined,
    tokens: billedInput === undefined ? undefined : { input: billedInput, output: billedOutput },
    modelHashes: hashModelNames([answered.model, askedModel, DEPLOYMENT.exec(destination.path)?.[1]]),
    listed: isListed
      ? { priceList, model, tier, parts: pricedParts(usage, format.modelOperation) }
      : undefined,
  };
}

/** What a call to a model tells. Undefined for any other call. */
export function readModelCall(exchange: ModelExchange): ModelCall | undefined {
  const { vendor, destination, format, askedModel, answered, streamed } = exchange;
  if (format.modelOperation === undefined) return undefined;
  // The clouds have one route for models of every kind.
  const embeds = format.modelOperation === 'generate_content' && /embed|\/bge-/.test(askedModel ?? '');
  const operation = embeds ? 'embeddings' : format.modelOperation;
  const usage = answered.usage ?? new Usage();
  const { tokens, sound } = countTokens(usage, { ...format, modelOperation: operation });
  const { provider = vendor.name } = vendor.ai ?? {};
  // A stream may repeat a reason in its later events.
  const reasons = (streamed ? [...new Set(answered.finishReasons)] : answered.finishReasons).filter(
    (reason) => REASON.test(reason),
  );
  return {
    facts: {
      genAi: { provider: typeof provider === 'string' ? provider : provider(destination.host), operation },
      tokens,
      finishReasons:
        reasons.length > 0 ? reasons.map((reason) => finishReasons.admit(vendor.name, reason)) : undefined,
    },
    notes: { cutAnswer: cutAnswer(reasons, answered), bill: billOf(exchange, usage, sound) },
  };
}

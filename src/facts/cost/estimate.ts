import { reportFault } from '../../base/contain';
import type { TokenCounts, VendorCall } from '../../base/vendor-call';
import type { Settings } from '../../config/options';
import type { ModelPrice, Prices } from '../../config/prices';
import type { CallNotes } from '../call-notes';
import { type Bill, hashModelName } from './bill';

/** The day on which the bundled version of @pydantic/genai-prices was published. */
export const PRICES_DATE = '2026-10-15';

type Estimate = number | NonNullable<VendorCall['unpriced']>;
type ListPrices = typeof import('./list-prices');

const pricesByHash = new WeakMap<Prices, ReadonlyMap<number, ModelPrice>>();
/** Null once they have failed to load. */
let listPrices: ListPrices | null | undefined;

function loadListPrices(): ListPrices | null {
  try {
    return require('#prices') as ListPrices;
  } catch (error) {
    reportFault('Loading the list prices of AI models', error);
    return null;
  }
}

function ownPrice(prices: Prices | undefined, { modelHashes }: Bill): ModelPrice | undefined {
  if (!prices) return undefined;
  let byHash = pricesByHash.get(prices);
  if (!byHash) {
    byHash = new Map(Object.entries(prices).map(([name, price]) => [hashModelName(name), price]));
    pricesByHash.set(prices, byHash);
  }
  return modelHashes.map((hash) => byHash.get(hash)).find(Boolean);
}

function costAt(price: ModelPrice, tokens: TokenCounts): Estimate {
  const { input = 0, output = 0, cacheRead = 0, cacheWrite = 0 } = tokens;
  if (output > 0 && price.output === undefined) return 'price';
  const microdollars =
    (input - cacheRead - cacheWrite) * price.input +
    cacheRead * (price.cacheRead ?? price.input) +
    cacheWrite * (price.cacheWrite ?? price.input) +
    output * (price.output ?? 0);
  return microdollars / 1e6;
}

function estimate(call: VendorCall, bill: Bill, prices: Prices | undefined): Estimate {
  if (bill.statedUsd !== undefined) return bill.statedUsd;
  const tokens = bill.tokens ?? call.tokens;
  const hasOutput = call.genAi?.operation !== 'embeddings' && call.genAi?.operation !== 'rerank';
  if (bill.unsound || tokens?.input === undefined || (hasOutput && tokens.output === undefined))
    return 'usage';
  const price = ownPrice(prices, bill);
  if (price) return costAt(price, tokens);
  if (!bill.listed) return 'price';
  if (listPrices === undefined) listPrices = loadListPrices();
  return listPrices?.listCost(bill.listed, tokens, call.startTime) ?? 'price';
}

/** The call with its `costUsd` or `unpriced`. One that is no call to a model, or has either, is given back as it is. */
export function withCost<Call extends VendorCall>(
  call: Call,
  { bill }: CallNotes,
  { costs, prices }: Pick<Settings, 'costs' | 'prices'>,
): Call {
  if (!bill || !costs || call.costUsd !== undefined || call.unpriced !== undefined) return call;
  const cost = estimate(call, bill, prices);
  // Rounded, so that 0.00475 is not 0.004750000000000001.
  if (typeof cost === 'number') return { ...call, costUsd: Number(cost.toPrecision(12)) };
  return call.outcome === 'success' ? { ...call, unpriced: cost } : call;
}

import { type Complain, isRecord, isUnset } from './complaints';

/** US dollars a million tokens. */
export interface ModelPrice {
  readonly input: number;
  /** A model that gives no output, such as one for embeddings, needs none. */
  readonly output?: number | undefined;
  /** By default the price of `input`. */
  readonly cacheRead?: number | undefined;
  /** By default the price of `input`. */
  readonly cacheWrite?: number | undefined;
}

/** By the model's name. */
export type Prices = Readonly<Record<string, ModelPrice>>;

const PRICE_KEYS = ['input', 'output', 'cacheRead', 'cacheWrite'];
const A_PRICE = '{ "input": 2.5, "output": 10 }';

/** Also as copied from a price list: `"$2.50"`. */
const dollars = (value: unknown): unknown =>
  typeof value === 'string' && /^\s*\$?(?:\d+\.?\d*|\.\d+)\s*$/.test(value)
    ? Number(value.replace('$', ''))
    : value;

function faultOf(price: Record<string, unknown>): string | undefined {
  for (const [key, value] of Object.entries(price)) {
    if (!PRICE_KEYS.includes(key)) return `has the key "${key}"; it accepts ${PRICE_KEYS.join(', ')}`;
    if (typeof value !== 'number' || !Number.isFinite(value) || value < 0)
      return `must give ${key} as a number of US dollars per million tokens`;
  }
  return 'input' in price ? undefined : `must have an input price, as in ${A_PRICE}`;
}

export function parsePrices(value: unknown, complain: Complain): Prices {
  if (!isRecord(value)) throw new TypeError(`prices must be an object that maps a model to ${A_PRICE}`);
  const entries = Object.entries(value).flatMap(([model, entry]) => {
    const given = Object.entries(isRecord(entry) ? entry : {}).filter(([, each]) => !isUnset(each));
    const price = Object.fromEntries(given.map(([key, each]) => [key, dollars(each)]));
    const fault = faultOf(price);
    if (fault !== undefined) complain(`prices[${JSON.stringify(model)}] ${fault}`);
    return fault === undefined ? [[model.trim(), price]] : [];
  });
  return Object.fromEntries(entries) as Prices;
}

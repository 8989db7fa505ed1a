import type { TokenCounts } from '../../base/vendor-call';
import { shortHash } from '../short-hash';

/** Counts that have a price of their own, under the names that the price lists use. */
export type PricedParts = Readonly<Record<string, number | undefined>>;

/** Where to find a call's list price. */
export interface Listing {
  readonly priceList: string;
  /** A public name. */
  readonly model: string;
  readonly tier: string;
  readonly parts: PricedParts;
}

/** What the cost of a call to a model depends on, besides its tokens. It is plain JSON, and holds nothing private. */
export interface Bill {
  /** The cost that the vendor states. */
  readonly statedUsd?: number;
  /** The counts are missing or make no sense. */
  readonly unsound?: boolean;
  /** Where the vendor bills fewer tokens than the model used. */
  readonly tokens?: TokenCounts;
  /** The names that the option `prices` may know the model by, best first. Hashed, as they may be the customer's own. */
  readonly modelHashes: readonly number[];
  /** Undefined where no list price can apply. */
  readonly listed?: Listing;
}

const SNAPSHOT = /[-@](?:20\d\d-?\d\d-?\d\d|latest)$/;

export const hashModelName = (name: string): number => shortHash([name.toLowerCase()]);

/** Each name as it is spelled, then without Google's `models/` and the date of its snapshot. */
export function hashModelNames(spelled: readonly (string | undefined)[]): number[] {
  const names = spelled.filter((name) => name !== undefined);
  const bare = names.map((name) => name.replace(/^models\//, ''));
  return [...new Set([...names, ...bare, ...bare.map((name) => name.replace(SNAPSHOT, ''))])].map(
    hashModelName,
  );
}

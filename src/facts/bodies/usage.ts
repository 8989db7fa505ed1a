import type { JsonValue } from './json-scanner';

type Count =
  /** With the cached tokens. */
  | 'input'
  /** Without the cached tokens. */
  | 'freshInput'
  /** What the vendor's own tools added to the input. */
  | 'toolInput'
  /** The input of one instance among several. */
  | 'instanceInput'
  /** With the reasoning. */
  | 'output'
  /** Without the reasoning. */
  | 'answer'
  | 'total'
  | 'cacheRead'
  | 'cacheWrite'
  | 'reasoning'
  /** Neither the output nor the total has it. */
  | 'uncountedReasoning'
  // The others matter only to the price.
  | `${'audio' | 'image' | 'billed'}${'Input' | 'Output'}`
  | 'hourCacheWrite'
  | 'webSearches';

const BREAKDOWNS = ['inputKinds', 'outputKinds', 'cacheReadKinds', 'cacheLifetimes', 'iterations'] as const;
/** A list whose entries each have a kind and counts. */
export type Breakdown = (typeof BREAKDOWNS)[number];
type EntryCount = 'entryTokens' | 'entryOutput' | 'entryCacheRead' | 'entryCacheWrite';
type Entry = { kind?: string } & { [Name in EntryCount]?: number };

export type UsageFact =
  | Count
  | Breakdown
  | 'entry'
  | 'entryKind'
  | EntryCount
  | 'costUsd'
  | 'costTicks'
  /** The model's maker bills the user apart, with `upstreamCostUsd`. */
  | 'ownKey'
  | 'upstreamCostUsd';

const MAX_TOKENS = 1e9;
const MAX_ENTRIES = 64;
const MAX_COST_USD = 100_000;
const TICKS_A_DOLLAR = 1e10;

const isBreakdown = (fact: string): fact is Breakdown => BREAKDOWNS.includes(fact as Breakdown);
const isEntryCount = (fact: string): fact is EntryCount => fact.startsWith('entry');

function dollars(value: JsonValue, unit = 1): number | undefined {
  const amount = typeof value === 'string' && /^\d[\d.e-]*$/.test(value) ? Number(value) : value;
  return typeof amount === 'number' && amount >= 0 && amount / unit <= MAX_COST_USD
    ? amount / unit
    : undefined;
}

/** The counts of one reply, as the vendor gives them. A stream repeats them, so the latest holds. */
export class Usage {
  readonly counts: { [Name in Count]?: number } = {};
  /** A count was negative, a fraction or beyond belief. */
  hasBadCount = false;
  private readonly breakdowns: { [Name in Breakdown]?: Entry[] } = {};
  private entries: Entry[] = [];
  private entry: Entry = {};
  private costUsd: number | undefined;
  private upstreamCostUsd: number | undefined;
  private ownKey = false;

  get statedUsd(): number | undefined {
    const { costUsd, ownKey, upstreamCostUsd } = this;
    if (costUsd === undefined || !ownKey) return costUsd;
    return upstreamCostUsd === undefined ? undefined : costUsd + upstreamCostUsd;
  }

  /** Undefined where the breakdown has no entry of these kinds. */
  sum(name: Breakdown, kinds: RegExp, count: EntryCount = 'entryTokens'): number | undefined {
    const entries = this.breakdowns[name]?.filter(({ kind = '' }) => kinds.test(kind));
    return entries?.length ? entries.reduce((sum, entry) => sum + (entry[count] ?? 0), 0) : undefined;
  }

  note(fact: UsageFact, value: JsonValue): void {
    if (value === null) return;
    if (fact === 'costUsd') this.costUsd = dollars(value) ?? this.costUsd;
    else if (fact === 'costTicks') this.costUsd = dollars(value, TICKS_A_DOLLAR) ?? this.costUsd;
    else if (fact === 'upstreamCostUsd') this.upstreamCostUsd = dollars(value);
    else if (fact === 'ownKey') this.ownKey = value === true;
    else if (isBreakdown(fact)) this.breakdowns[fact] = this.entries = [];
    else if (fact === 'entry') this.startEntry();
    else if (fact === 'entryKind') this.entry.kind = typeof value === 'string' ? value : undefined;
    else if (typeof value === 'number') this.noteCount(fact, value);
  }

  private startEntry(): void {
    this.entry = {};
    if (this.entries.length < MAX_ENTRIES) this.entries.push(this.entry);
  }

  private noteCount(fact: Count | EntryCount, count: number): void {
    const { counts } = this;
    if (!Number.isInteger(count) || count < 0 || count > MAX_TOKENS) this.hasBadCount = true;
    else if (isEntryCount(fact)) this.entry[fact] = count;
    else if (fact === 'instanceInput') counts.input = (counts.input ?? 0) + count;
    // A running total never falls, but some gateways fill a stream's last event with zeros.
    else counts[fact] = count || (counts[fact] ?? 0);
  }
}

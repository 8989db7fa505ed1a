// The live page uses this too, so it uses nothing of Node.
import type { VendorCall } from '../../base/vendor-call';
import type { Spending, Summary, Tokens } from './summary';

type Counts = Readonly<Record<string, number | undefined>>;

/** A count that neither has stays absent. */
function addCounts<Kind extends object>(a: Kind | undefined, b: Kind): Kind {
  const sums = { ...a } as Record<string, number>;
  for (const [key, count] of Object.entries(b as Counts))
    if (count !== undefined) sums[key] = (sums[key] ?? 0) + count;
  return sums as Kind;
}

/** Undefined for a call that used no model. */
export function spendingOf({ tokens, costUsd, unpriced }: VendorCall): Spending | undefined {
  if (!tokens && costUsd === undefined && !unpriced) return undefined;
  return {
    tokens: tokens && addCounts<Tokens>({ input: 0, output: 0 }, tokens as Tokens),
    costUsd,
    ...(unpriced && { unpricedCalls: 1, unpricedFor: { [unpriced]: 1 } }),
  };
}

export function addSpending(a: Spending, b: Spending | undefined): Spending {
  if (!b) return a;
  const sum: { -readonly [Key in keyof Spending]: Spending[Key] } = { ...a };
  if (b.tokens) sum.tokens = addCounts(a.tokens, b.tokens);
  // The rounding keeps the noise of binary fractions out of the JSON.
  if (b.costUsd !== undefined) sum.costUsd = Number(((a.costUsd ?? 0) + b.costUsd).toPrecision(13));
  if (b.unpricedCalls) sum.unpricedCalls = (a.unpricedCalls ?? 0) + b.unpricedCalls;
  if (b.unpricedFor) sum.unpricedFor = addCounts(a.unpricedFor, b.unpricedFor);
  return sum;
}

export function totalSpending(parts: readonly Spending[]): Spending {
  return parts.reduce<Spending>(addSpending, {});
}

export function hasSpending({ tokens, costUsd, unpricedCalls }: Spending): boolean {
  return tokens !== undefined || costUsd !== undefined || Boolean(unpricedCalls);
}

const tokenCount = ({ tokens }: Spending): number => (tokens ? tokens.input + tokens.output : 0);

export function costliestFirst(a: Spending, b: Spending): number {
  return (b.costUsd ?? 0) - (a.costUsd ?? 0) || tokenCount(b) - tokenCount(a);
}

export interface NamedSpending extends Spending {
  readonly name?: string;
}

/** The sums of the parts that share a name, the costliest first. */
export function spendingBy<Part extends Spending>(
  parts: readonly Part[],
  nameOf: (part: Part) => string | undefined,
): NamedSpending[] {
  const sums = new Map<string | undefined, Spending>();
  for (const part of parts.filter(hasSpending))
    sums.set(nameOf(part), addSpending(sums.get(nameOf(part)) ?? {}, part));
  return Array.from(sums, ([name, spending]) => ({ name, ...spending })).sort(costliestFirst);
}

/** By calling line, over all vendors. Calls whose line is not known are left out. */
export function spendingByLine({ vendors }: Pick<Summary, 'vendors'>): NamedSpending[] {
  const callers = vendors.flatMap(({ endpoints }) => endpoints.flatMap((endpoint) => endpoint.callers));
  return spendingBy(callers, ({ source }) => source).filter(({ name }) => name !== undefined);
}

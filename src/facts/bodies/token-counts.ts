// Vendors disagree on what their counts include. Ours follow the GenAI conventions.
import type { TokenCounts } from '../../base/vendor-call';
import type { Format } from './format';
import type { Usage } from './usage';

const COMPACTION = /^compaction$/;

function plus(...counts: (number | undefined)[]): number | undefined {
  const given = counts.filter((count) => count !== undefined);
  return given.length > 0 ? given.reduce((sum, count) => sum + count) : undefined;
}

/** What the given input and output lack. The format says so, unless the reply's total shows otherwise. */
function leftOut({ counts }: Usage, given: number): readonly [cached: number, reasoning: number] {
  const input = counts.input ?? counts.freshInput ?? 0;
  const output = counts.output ?? counts.answer ?? 0;
  const choices = (part: number, whole: number, isApart: boolean): number[] => {
    if (!isApart) return [0, part];
    return part <= whole ? [part, 0] : [part];
  };
  const cached = choices(plus(counts.cacheRead, counts.cacheWrite) ?? 0, input, counts.input === undefined);
  const reasoning = choices(counts.reasoning ?? 0, output, counts.output === undefined);
  const readings = cached.flatMap((first) => reasoning.map((second) => [first, second] as const));
  return readings.find(([first, second]) => given + first + second === counts.total) ?? readings[0]!;
}

function totals(usage: Usage, { modelOperation, hidesReasoning }: Format): TokenCounts {
  const { counts } = usage;
  const { total, cacheRead, cacheWrite, uncountedReasoning } = counts;
  const input = plus(counts.input ?? counts.freshInput ?? counts.billedInput, counts.toolInput);
  const output = counts.output ?? counts.answer ?? counts.billedOutput;
  if (modelOperation === 'embeddings' || modelOperation === 'rerank')
    return { input: input ?? total, output, cacheRead };
  if (input === undefined) return { output };

  const given = input + (output ?? 0);
  if (hidesReasoning && !counts.reasoning && total !== undefined && total > given)
    return { input, output: total - input, cacheRead, reasoning: total - given };
  const [cached, reasoning] = leftOut(usage, given);
  // Google leaves out a count of zero.
  const knowsOutput = output !== undefined || reasoning > 0 || total === input;
  return {
    input: input + cached,
    output: knowsOutput ? (output ?? 0) + reasoning + (uncountedReasoning ?? 0) : undefined,
    cacheRead,
    cacheWrite,
    reasoning: counts.reasoning ?? uncountedReasoning,
  };
}

/** Anthropic counts apart what it spent on shortening a conversation. */
function withCompaction(tokens: TokenCounts, usage: Usage): TokenCounts {
  const fresh = usage.sum('iterations', COMPACTION);
  if (fresh === undefined) return tokens;
  const read = usage.sum('iterations', COMPACTION, 'entryCacheRead');
  const written = usage.sum('iterations', COMPACTION, 'entryCacheWrite');
  return {
    ...tokens,
    input: plus(tokens.input, fresh, read, written),
    output: plus(tokens.output, usage.sum('iterations', COMPACTION, 'entryOutput')),
    cacheRead: plus(tokens.cacheRead, read),
    cacheWrite: plus(tokens.cacheWrite, written),
  };
}

/** Counts that contradict each other are not `sound`, and only their totals are given. */
export function countTokens(usage: Usage, format: Format): { tokens?: TokenCounts; sound: boolean } {
  const tokens = withCompaction(totals(usage, format), usage);
  const { input, output, cacheRead = 0, cacheWrite = 0, reasoning = 0 } = tokens;
  if (input === undefined && output === undefined) return { sound: false };
  const partsFit = cacheRead + cacheWrite <= (input ?? 0) && reasoning <= (output ?? 0);
  return { tokens: partsFit ? tokens : { input, output }, sound: partsFit && !usage.hasBadCount };
}

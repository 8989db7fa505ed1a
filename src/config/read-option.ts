import { warnOnce } from '../base/warn';
import { isUnset, refuse } from './complaints';
import type { OptionRule, Reading } from './option-rules';
import { unquote } from './typed-text';

type Context = Omit<Reading, 'complain'>;

/** Undefined for a value that is unset. Throws a TypeError for one that cannot be read at all. */
function read(rule: OptionRule, given: unknown, reading: Reading): unknown {
  const value = typeof given === 'string' ? unquote(given) : given;
  if (isUnset(value)) return undefined;
  return rule.check(
    typeof value === 'string' && rule.fromText ? rule.fromText(value, reading) : value,
    reading,
  );
}

/** For a value from code, where nonsense throws. A string is read as its variable would be. */
export function readStrictly(rule: OptionRule, given: unknown, context: Context): unknown {
  if (typeof given !== 'string') return read(rule, given, { ...context, complain: refuse });
  const faults: string[] = [];
  const value = read(rule, given, { ...context, complain: (fault) => faults.push(fault) });
  if (faults.length > 0 && Array.isArray(value) && value.length === 0) refuse(faults[0]!);
  for (const fault of faults) warnOnce(`One entry is left out: ${fault}`);
  return value;
}

/** For a value from the environment or the config file, which gets a line for each fault and never throws. */
export function readLeniently(
  rule: OptionRule,
  given: unknown,
  context: Context,
  { source, warn = warnOnce }: { source: string; warn?: (line: string) => void },
): unknown {
  try {
    return read(rule, given, {
      ...context,
      complain: (fault) => warn(`One entry of ${source} is left out: ${fault}`),
    });
  } catch (error) {
    const verdict = rule.closed ? `cannot be read, so ${rule.closed.effect}` : 'is ignored';
    warn(`${source} ${verdict}: ${(error as Error).message}`);
    return rule.closed?.value;
  }
}

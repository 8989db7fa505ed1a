import type { RE2JS } from 're2js';
import { warnOnce } from '../../base/warn';

export interface RegistryPattern {
  readonly match: string;
  readonly replace: string;
}

// Matching takes time in proportion to the path's length times the programs' size, so both are bounded.
const MAX_PATH_LENGTH = 512;
const MAX_PROGRAM_SIZE = 5000;

interface CompiledPattern {
  readonly expression: RE2JS;
  readonly replace: string;
}

function compile(vendor: string, patterns: readonly RegistryPattern[]): CompiledPattern[] {
  const engine: typeof RE2JS = require('#re2js').RE2JS;
  const compiled: CompiledPattern[] = [];
  let programSize = 0;
  for (const { match, replace } of patterns) {
    try {
      const expression = engine.compile(engine.translateRegExp(match));
      programSize += expression.programSize();
      if (programSize > MAX_PROGRAM_SIZE) break;
      compiled.push({ expression, replace });
    } catch {
      // A lookaround or a back-reference cannot run in linear time. The warning below covers it.
    }
  }
  if (compiled.length < patterns.length) {
    warnOnce(
      `Apidepth's registry has patterns for ${vendor} that are invalid or too large; they are skipped.`,
    );
  }
  return compiled;
}

/** Applies the first pattern that matches. The patterns are compiled when the vendor is first called. */
export function rewriterOf(
  vendor: string,
  patterns: readonly RegistryPattern[],
): (path: string) => string | undefined {
  let compiled: CompiledPattern[] | undefined;
  return (path) => {
    if (path.length > MAX_PATH_LENGTH) return undefined;
    for (const { expression, replace } of (compiled ??= compile(vendor, patterns))) {
      const matcher = expression.matcher(path);
      if (!matcher.find()) continue;
      const rewritten = matcher.replaceFirst(replace);
      return rewritten.length <= MAX_PATH_LENGTH ? rewritten : undefined;
    }
    return undefined;
  };
}

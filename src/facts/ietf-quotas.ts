import type { Quota } from '../base/vendor-call';
import type { HeaderReader } from './header-reader';
import { parseCount, parseReset } from './header-values';

interface Member {
  readonly name: string;
  readonly parameters: ReadonlyMap<string, string>;
}

const MAX_FIELD_LENGTH = 2048;
const DICTIONARY = /^\s*(?:limit|remaining|reset)\s*=/;
// The closing quote is optional, so that an open one is scanned once and not from every position.
const MEMBER = /(?:"(?:[^"\\]|\\.)*"?|[^,"])+/g;
const PART = /(?:"(?:[^"\\]|\\.)*"?|[^;"])+/g;

/** The request quotas in `RateLimit` and `RateLimit-Policy`, in the forms of drafts 07 to 12. */
export function readIetfQuotas(header: HeaderReader, now: number): Quota[] {
  const field = header('ratelimit');
  if (field === undefined || field.length > MAX_FIELD_LENGTH) return [];
  if (DICTIONARY.test(field)) {
    const entries = toMap(field.split(','));
    return [
      {
        limit: parseCount(entries.get('limit')),
        remaining: parseCount(entries.get('remaining')),
        resetAt: parseReset(entries.get('reset'), now),
      },
    ];
  }

  const policies = parseList(header('ratelimit-policy') ?? '');
  return parseList(field).flatMap(({ name, parameters }) => {
    const policy = policies.find((candidate) => isNamed(candidate, name))?.parameters;
    if ((policy?.get('qu') ?? 'requests') !== 'requests') return [];
    return {
      limit: parseCount(policy?.get('q')),
      // Draft 12 renames r to a, and t to w.
      remaining: parseCount(parameters.get('r') ?? parameters.get('a')),
      resetAt: parseReset(parameters.get('t') ?? parameters.get('w'), now),
    };
  });
}

/** Hugging Face puts a policy's kind first, and its name where a parameter would be. */
function isNamed(policy: Member, name: string): boolean {
  return policy.name === name || policy.parameters.has(`"${name}"`);
}

function parseList(field: string): Member[] {
  if (field.length > MAX_FIELD_LENGTH) return [];
  return (field.match(MEMBER) ?? []).map((member) => {
    const [name = '', ...parameters] = member.match(PART) ?? [];
    return { name: unquote(name), parameters: toMap(parameters) };
  });
}

function toMap(pairs: readonly string[]): Map<string, string> {
  return new Map(
    pairs.map((pair) => {
      const [key = '', value = ''] = pair.split('=', 2);
      return [key.trim(), unquote(value)];
    }),
  );
}

function unquote(text: string): string {
  return text.trim().replace(/^"(.*)"$/, '$1');
}

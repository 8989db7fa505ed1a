import { coversTarget, type HostRule } from './host-rule';

export interface HostEntry<Value> {
  readonly rule: HostRule;
  readonly value: Value;
  /** The text before a glob's first wildcard and after its last, which rules out most hosts at once. */
  readonly start: string;
  readonly end: string;
  /** For a glob: the text around the wildcards of each label, once it is needed. */
  labels: readonly (readonly string[])[] | undefined;
}

const WILDCARD = /[*?#]/;
const PUBLIC_WILDCARD = /[?#]/;
const AWS_REGION = /^[a-z]{2,4}(?:-[a-z]+){1,3}-\d\d?$/;

/**
 * Finds the most specific rule for a call. In a glob, `*` stands for a tenant and `?` for a public name such as
 * a region. Neither crosses a dot, except that a leading `*.` takes one label or more. The label `#` is an AWS
 * region and nothing else, so that `logs.s3.amazonaws.com` is a bucket.
 */
export class HostIndex<Value> {
  readonly #exact = new Map<string, HostEntry<Value>[]>();
  /** By their last two labels, or by '' where those hold a wildcard. */
  readonly #globs = new Map<string, HostEntry<Value>[]>();

  add(rule: HostRule, value: Value): void {
    const pieces = rule.host.split(WILDCARD);
    const entry = { rule, value, start: pieces[0]!, end: pieces.at(-1)!, labels: undefined };
    if (pieces.length === 1) return insert(this.#exact, rule.host, entry);
    const domain = domainOf(rule.host);
    insert(this.#globs, WILDCARD.test(domain) ? '' : domain, entry);
  }

  find(host: string, port: number, path: string): HostEntry<Value> | undefined {
    const exact = bestMatch(this.#exact.get(host), host, port, path);
    if (exact !== undefined || this.#globs.size === 0) return exact;
    return (
      bestMatch(this.#globs.get(domainOf(host)), host, port, path) ??
      bestMatch(this.#globs.get(''), host, port, path)
    );
  }

  /** The rules for the host on any port and path, in the order in which `find` prefers them. */
  rulesFor(host: string): HostEntry<Value>[] {
    return [this.#exact.get(host), this.#globs.get(domainOf(host)), this.#globs.get('')].flatMap(
      (entries = []) =>
        entries.filter((entry) => matchesHost(entry, host)).sort((a, b) => specificity(b.rule, a.rule)),
    );
  }
}

/** The host with its tenant labels masked. */
export function publicAddress({ host: pattern }: HostRule, host: string): string {
  if (!PUBLIC_WILDCARD.test(pattern)) return pattern;
  const patternLabels = pattern.split('.');
  const hostLabels = host.split('.').slice(-patternLabels.length);
  return patternLabels
    .map((label, index) => (PUBLIC_WILDCARD.test(label) ? hostLabels[index] : label))
    .join('.');
}

/** The last two labels. */
function domainOf(host: string): string {
  return host.slice(host.lastIndexOf('.', host.lastIndexOf('.') - 1) + 1);
}

function insert<Value>(index: Map<string, HostEntry<Value>[]>, key: string, entry: HostEntry<Value>): void {
  const entries = index.get(key);
  if (entries === undefined) index.set(key, [entry]);
  else entries.push(entry);
}

function specificity(a: HostRule, b: HostRule): number {
  return (
    a.host.length - b.host.length ||
    (a.pathPrefix?.length ?? 0) - (b.pathPrefix?.length ?? 0) ||
    Number(a.port !== undefined) - Number(b.port !== undefined)
  );
}

function bestMatch<Value>(
  entries: readonly HostEntry<Value>[] | undefined,
  host: string,
  port: number,
  path: string,
): HostEntry<Value> | undefined {
  if (entries === undefined) return undefined;
  let best: HostEntry<Value> | undefined;
  for (const entry of entries) {
    if (!coversTarget(entry.rule, port, path) || !matchesHost(entry, host)) continue;
    if (best === undefined || specificity(entry.rule, best.rule) > 0) best = entry;
  }
  return best;
}

function matchesHost(entry: HostEntry<unknown>, host: string): boolean {
  if (entry.rule.host === entry.start) return host === entry.start;
  if (!host.startsWith(entry.start) || !host.endsWith(entry.end)) return false;
  const labels = (entry.labels ??= entry.rule.host.split('.').map((label) => label.split(/[*?]/)));
  let end = host.length;
  for (let index = labels.length - 1; index >= 0; index--) {
    if (end <= 0) return false;
    const start = host.lastIndexOf('.', end - 1) + 1;
    if (!matchesLabel(labels[index]!, host.slice(start, end))) return false;
    end = start - 1;
  }
  return end < 0 || labels[0]!.every((piece) => piece === '');
}

function matchesLabel(pieces: readonly string[], label: string): boolean {
  const first = pieces[0]!;
  if (pieces.length === 1) return first === '#' ? AWS_REGION.test(label) : label === first;
  if (!label.startsWith(first)) return false;
  let position = first.length;
  for (let index = 1; index < pieces.length - 1; index++) {
    const found = label.indexOf(pieces[index]!, position);
    if (found === -1) return false;
    position = found + pieces[index]!.length;
  }
  const last = pieces.at(-1)!;
  return label.length - last.length >= position && label.endsWith(last);
}

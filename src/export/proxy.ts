import { BlockList, isIP } from 'node:net';
import { splitParts, splitWords, unquote } from '../config/typed-text';
import { type HostRule, parseHostRule } from '../vendors/host-rule';
import { warnOnce } from '../base/warn';

export interface Proxy {
  /** May hold credentials, so no message shows more than its host. */
  readonly url: string;
  readonly variable: string;
}

/** As in curl, the name in lower case wins. */
export const PROXY_VARIABLES = ['https_proxy', 'HTTPS_PROXY'];

function firstSet(names: readonly string[]): { variable: string; value: string } | undefined {
  return names
    .map((variable) => ({ variable, value: unquote(process.env[variable] ?? '') }))
    .find(({ value }) => value !== '');
}

export const portOf = (url: URL): number => Number(url.port || (url.protocol === 'https:' ? 443 : 80));
export const bareHost = (url: URL): string => url.hostname.replace(/^\[|[\].]$/g, '');

/** The proxy that the environment gives for a URL. Plain HTTP stays inside a network, and so has none. */
export function proxyFor(
  target: URL,
  variables = target.protocol === 'https:' ? PROXY_VARIABLES : [],
  exemptions: readonly string[] = [],
): Proxy | undefined {
  const setting = firstSet(variables);
  if (!setting || isExempt(target, firstSet([...exemptions, 'no_proxy', 'NO_PROXY'])?.value))
    return undefined;
  const { variable, value } = setting;
  const url = value.includes('://') ? value : `http://${value}`;
  if (/^https?:/i.test(url) && URL.canParse(url)) return { url, variable };
  warnOnce(`${variable} is not an http or https URL, so data is sent without a proxy.`);
  return undefined;
}

function isExempt(target: URL, list = ''): boolean {
  const entries = splitParts(list).flatMap(splitWords);
  return entries.some((entry) => {
    const rule = parseHostRule(entry);
    const port = portOf(target);
    return rule !== undefined && (rule.port ?? port) === port && covers(rule, bareHost(target));
  });
}

function covers({ host: pattern, pathPrefix }: HostRule, host: string): boolean {
  const family = isIP(pattern);
  if (family === 0 || pathPrefix === undefined) {
    const domain = pattern.replace(/^\*\.?/, '');
    return domain === '' || host === domain || host.endsWith(`.${domain}`);
  }
  // What reads as a path is the length of a network's prefix: 10.0.0.0/8.
  const bits = /^\/\d+$/.test(pathPrefix) ? Number(pathPrefix.slice(1)) : Infinity;
  if (isIP(host) !== family || bits > (family === 4 ? 32 : 128)) return false;
  const type = family === 4 ? 'ipv4' : 'ipv6';
  const network = new BlockList();
  network.addSubnet(pattern, bits, type);
  return network.check(host, type);
}

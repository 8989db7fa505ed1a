import { BlockList, isIP } from 'node:net';
import { splitParts, splitWords, unquote } from '../../config/typed-text';
import { type HostRule, parseHostRule } from '../../vendors/host-rule';
import { warnOnce } from '../../base/warn';

export interface Proxy {
  /** May hold credentials, so no message shows more than its host. */
  readonly url: URL;
  readonly variable: string;
}

/** As in curl, the name in lower case wins. */
function variableNamed(name: string): { variable: string; value: string } | undefined {
  return [name.toLowerCase(), name]
    .map((variable) => ({ variable, value: unquote(process.env[variable] ?? '') }))
    .find(({ value }) => value !== '');
}

export const bareHost = (url: URL): string => url.hostname.replace(/^\[|[\].]$/g, '');

/** The proxy that `HTTPS_PROXY` and `NO_PROXY` give for a URL. Plain HTTP goes only to loopback, and so has none. */
export function proxyFor(target: URL): Proxy | undefined {
  const setting = variableNamed('HTTPS_PROXY');
  if (setting === undefined || target.protocol !== 'https:' || isExempt(target)) return undefined;
  const { variable, value } = setting;
  const text = value.includes('://') ? value : `http://${value}`;
  if (/^https?:/i.test(text) && URL.canParse(text)) return { url: new URL(text), variable };
  warnOnce(`${variable} is not an http or https URL, so Apidepth is contacted without a proxy.`);
  return undefined;
}

function isExempt(target: URL): boolean {
  const entries = splitParts(variableNamed('NO_PROXY')?.value ?? '').flatMap(splitWords);
  return entries.some((entry) => {
    const rule = parseHostRule(entry);
    const port = Number(target.port || 443);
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

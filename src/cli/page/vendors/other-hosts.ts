import { addCommand, extraVendorSetting, formatFailures, plural } from '../../../report/format';
import type { Summary, VendorSummary } from '../../../report/summary/summary';
import { type Child, h, panel } from '../dom';
import { link } from '../place';
import { table } from '../table';
import { FIGURES } from './figures';

const name = (host: VendorSummary): Child[] => [
  link({ vendor: host.name }, 'a', h('code', host.name)),
  h('small', plural(host.endpoints.length, 'endpoint')),
  host.failed > 0 && h('small.bad', formatFailures(host)),
];

export const howToAdd = (host: string): Child[] => [
  h('p.advice', `To make a vendor of ${host}, restart with `, h('code', extraVendorSetting(host))),
  h('p.advice', 'To add it with its routes, run ', h('code', addCommand(host))),
];

export function otherHosts({ otherHosts: names, hosts = [] }: Summary): Child {
  const first = hosts[0]?.name ?? names[0];
  if (first === undefined) return undefined;
  const unmeasured = names.filter((each) => !hosts.some((host) => host.name === each));
  return panel(
    'Other hosts',
    'no known vendor, so they count in no total and make no finding',
    hosts.length > 0 && table(hosts, { title: 'Host', key: (host) => host.name, name, columns: FIGURES }),
    unmeasured.length > 0 && h('ul.key.hosts', ...unmeasured.map((host) => h('li', h('code', host)))),
    ...howToAdd(first),
  );
}

import { addCommand, extraVendorSetting } from '../format';
import { OVERFLOW_NAME } from '../summary/bounded';
import type { Summary, VendorSummary } from '../summary/summary';
import { moreInJson, renderCalls } from './calls';
import { paragraph, type Terminal } from './text';

/** Where no vendor was called, the other hosts are all that the report has, and get more room. */
const SHOWN = { besideVendors: { hosts: 5, endpoints: 3 }, alone: { hosts: 10, endpoints: 10 } };
const SHOWN_NAMES = 10;
const LOCAL_HOST = /^(?:localhost|127\.[\d.]+|\[::1\])(?::\d+)?$/;

const roomOf = ({ calls }: Summary): typeof SHOWN.alone => (calls > 0 ? SHOWN.besideVendors : SHOWN.alone);

export function shownHosts(summary: Summary): readonly VendorSummary[] {
  return summary.hosts?.slice(0, roomOf(summary).hosts) ?? [];
}

export function renderOtherHosts(summary: Summary, terminal: Terminal): string[] {
  const { otherHosts, hosts = [], calls } = summary;
  const measured = hosts.map(({ name }) => name);
  // A host has only its name while its calls are open, and in the reports of earlier releases.
  const onlyNamed = otherHosts.filter((name) => !measured.includes(name));
  const names = [...measured, ...onlyNamed].filter((name) => name !== OVERFLOW_NAME);
  const example = names.find((name) => !LOCAL_HOST.test(name)) ?? names[0];
  if (example === undefined)
    return calls > 0 ? [] : paragraph(terminal, 'No call to any other host was seen either.');

  const shown = shownHosts(summary);
  const hidden = hosts.length - shown.length + Math.max(0, onlyNamed.length - SHOWN_NAMES);
  const style = calls > 0 ? 'dim' : undefined;
  return [
    ...paragraph(terminal, 'Other hosts, which are no known vendor and count in no total', 'bold'),
    ...renderCalls('host', shown, roomOf(summary).endpoints, terminal),
    ...(onlyNamed.length > 0 ? paragraph(terminal, onlyNamed.slice(0, SHOWN_NAMES).join(', ')) : []),
    ...(hidden > 0 ? paragraph(terminal, moreInJson(hidden, 'host'), 'dim') : []),
    ...paragraph(terminal, `To make one a vendor, set ${extraVendorSetting(example)}`, style),
    ...paragraph(terminal, 'or add it with its routes:', style),
    ...paragraph(terminal, addCommand(example), style, 2),
  ];
}

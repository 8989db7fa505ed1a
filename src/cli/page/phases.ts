import { formatMs, formatShare } from '../../report/format';
import { totalTime } from '../../report/summary/phases';
import type { Phase } from '../../report/summary/summary';
import { key, type Part } from './marks';

const MIN_SHARE = 0.005;

const LABELS: Record<Phase, string> = {
  stall: "your application's blocked event loop",
  queue: 'socket queue',
  connect: 'DNS, TCP, TLS',
  vendor: "vendor's own time",
  network: 'network',
  wait: 'vendor and network',
  download: 'reading the body',
};
const PHASES = Object.keys(LABELS) as Phase[];

type Times = Readonly<Partial<Record<Phase, number>>>;

/** The phases that are long enough to see, of an average one of `calls`. */
export function phaseParts(times: Times, calls = 1): Part[] {
  const total = totalTime(times);
  return PHASES.flatMap((phase) => {
    const amount = times[phase] ?? 0;
    if (amount <= MIN_SHARE * total) return [];
    const label = `${LABELS[phase]} ${formatMs(amount / calls)} (${formatShare(amount, total)})`;
    return { colour: phase, label, amount };
  });
}

export function phaseKey(rows: readonly { readonly timeMs: Times }[]): HTMLElement {
  const seen = new Set(rows.flatMap(({ timeMs }) => phaseParts(timeMs)).map(({ colour }) => colour));
  return key(PHASES.filter((phase) => seen.has(phase)).map((colour) => ({ colour, label: LABELS[colour] })));
}

import { PACKAGE_NAME } from '../../base/version';
import {
  addCommand,
  extraVendorSetting,
  formatAbandoned,
  formatCount,
  formatMs,
  formatOutcomes,
  formatPeriod,
  plural,
  visible,
  webhookName,
} from '../format';
import type { Finding, Summary } from '../summary/summary';
import { renderTable } from './table';
import { paint, paragraph, type Style, type Terminal, wrap } from './text';

const PIPED_WIDTH = 120;
const MIN_WIDTH = 20;
const SHOWN_HOSTS = 10;
const SHOWN_WEBHOOKS = 10;

// The mark carries the severity where there is no colour.
const MARKS: Record<Finding['severity'], readonly [string, Style]> = {
  problem: ['✗', 'red'],
  warning: ['!', 'yellow'],
  note: ['·', 'cyan'],
};

export function describeTerminal(
  stream: { isTTY?: boolean; columns?: number },
  env: NodeJS.ProcessEnv,
): Terminal {
  return {
    width: Math.max(MIN_WIDTH, stream.columns || Number.parseInt(env.COLUMNS ?? '', 10) || PIPED_WIDTH),
    colour: stream.isTTY === true && !env.NO_COLOR && env.TERM !== 'dumb',
  };
}

function renderFinding({ severity, vendor, message }: Finding, terminal: Terminal): string[] {
  const [mark, style] = MARKS[severity];
  const label = visible(`${vendor}:`);
  return wrap(`${label} ${visible(message)}`, terminal.width - 2).map((line, index) => {
    if (index > 0) return `  ${line}`;
    const lead = paint(terminal, 'bold', line.slice(0, label.length));
    return `${paint(terminal, style, mark)} ${lead}${line.slice(label.length)}`;
  });
}

function renderOtherHosts({ otherHosts, calls }: Summary, terminal: Terminal): string[] {
  const [first] = otherHosts;
  if (first === undefined) {
    return calls > 0 ? [] : paragraph(terminal, 'No other host was called from Node.js either.');
  }
  const style = calls > 0 ? 'dim' : undefined;
  const names =
    otherHosts.slice(0, SHOWN_HOSTS).join(', ') + (otherHosts.length > SHOWN_HOSTS ? ' and more' : '');
  return [
    ...paragraph(terminal, visible(`Other hosts called, which are no known vendor: ${names}`), style),
    ...paragraph(terminal, visible(`To watch one, set ${extraVendorSetting(first)}`), style),
    ...paragraph(terminal, 'or add it with its routes:', style),
    ...paragraph(terminal, visible(addCommand(first)), style, 2),
  ];
}

function renderWebhooks({ webhooks }: Summary, terminal: Terminal): string[] {
  if (webhooks.length === 0) return [];
  const rows = webhooks.slice(0, SHOWN_WEBHOOKS).flatMap((webhook) => {
    const { calls, failed, failures, latencyMs } = webhook;
    const facts = [
      `${formatCount(calls)} received`,
      failed > 0 ? `${formatCount(failed)} failed (${formatOutcomes(failures)})` : 'none failed',
      ...(latencyMs ? [`p95 ${formatMs(latencyMs.p95)}`] : []),
    ];
    return paragraph(
      terminal,
      visible(`${webhookName(webhook)}: ${facts.join(', ')}`),
      failed > 0 ? 'red' : undefined,
      2,
    );
  });
  const hidden = webhooks.length - SHOWN_WEBHOOKS;
  return [
    ...paragraph(terminal, 'Inbound webhooks', 'bold'),
    ...rows,
    ...(hidden > 0 ? paragraph(terminal, `and ${plural(hidden, 'more kind')}`, 'dim', 2) : []),
  ];
}

export function renderReport(summary: Summary, terminal: Terminal, footer?: string): string {
  const { calls, failed, vendors, findings } = summary;
  const period = formatPeriod(summary.takenAt - summary.startedAt);
  const abandoned = formatAbandoned(summary.vendors);
  const headline =
    calls === 0
      ? `no vendor calls in ${period}`
      : `${plural(calls, 'call')} to ${plural(vendors.length, 'vendor')} in ${period}, ` +
        `${failed === 0 ? 'none' : formatCount(failed)} failed${abandoned && `, ${abandoned}`}`;
  const sections = [
    paragraph(terminal, `${PACKAGE_NAME}: ${headline}`, 'bold'),
    calls > 0 ? renderTable(vendors, terminal) : [],
    renderWebhooks(summary, terminal),
    findings.flatMap((finding) => renderFinding(finding, terminal)),
    renderOtherHosts(summary, terminal),
    footer === undefined ? [] : paragraph(terminal, footer, 'dim'),
  ];
  return sections.map((lines) => (lines.length > 0 ? `\n${lines.join('\n')}\n` : '')).join('');
}

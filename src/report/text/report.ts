import { PACKAGE_NAME } from '../../base/version';
import {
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
import { renderCalls, renderLatencyNote } from './calls';
import { renderCosts } from './costs';
import { renderOtherHosts, shownHosts } from './hosts';
import { renderRoutes } from './routes';
import { paint, paragraph, type Style, type Terminal, wrap } from './text';

const PIPED_WIDTH = 120;
const MIN_WIDTH = 20;
const SHOWN_ENDPOINTS = 20;
const SHOWN_WEBHOOKS = 10;
const SHOWN_CHANGES = 20;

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

function renderFinding({ severity, vendor, message, known }: Finding, terminal: Terminal): string[] {
  const [mark, style] = MARKS[severity];
  const label = visible(`${vendor}${known ? ' (known)' : ''}:`);
  return wrap(`${label} ${visible(message)}`, terminal.width - 2).map((line, index) => {
    if (index > 0) return `  ${line}`;
    const lead = paint(terminal, 'bold', line.slice(0, label.length));
    return `${paint(terminal, known ? 'dim' : style, mark)} ${lead}${line.slice(label.length)}`;
  });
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
      `${webhookName(webhook)}: ${facts.join(', ')}`,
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

function renderChanges({ changes }: Summary, terminal: Terminal): string[] {
  if (!changes) return [];
  const hidden = changes.length - SHOWN_CHANGES;
  const lines = [
    ...changes.slice(0, SHOWN_CHANGES),
    ...(hidden > 0 ? [`and ${formatCount(hidden)} more`] : []),
  ];
  return [
    ...paragraph(terminal, 'Since the baseline', 'bold'),
    ...(lines.length > 0 ? lines : ['Nothing fell or went away.']).flatMap((line) =>
      paragraph(terminal, line, undefined, 2),
    ),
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
    renderCalls('vendor', vendors, SHOWN_ENDPOINTS, terminal),
    renderOtherHosts(summary, terminal),
    renderLatencyNote([...vendors, ...shownHosts(summary)], terminal),
    renderCosts(summary, terminal),
    renderRoutes(summary, terminal),
    renderWebhooks(summary, terminal),
    findings.flatMap((finding) => renderFinding(finding, terminal)),
    renderChanges(summary, terminal),
    footer === undefined ? [] : paragraph(terminal, footer, 'dim'),
  ];
  return sections.map((lines) => (lines.length > 0 ? `\n${lines.join('\n')}\n` : '')).join('');
}

import { subscribe } from 'node:diagnostics_channel';
import { isMainThread } from 'node:worker_threads';
import { stopAll, type Stop } from '../base/hooks';
import { type ApidepthOptions, resolveOptions } from '../config/options';
import { PACKAGE_NAME } from '../base/version';
import type { Observation } from '../report/observation';
import { observe } from '../report/observe';
import { describeTerminal, renderReport } from '../report/text/report';
import { SPOOL_VARIABLE } from '../config/run-variable';
import { Ledger } from '../report/summary/ledger';
import { atProcessEnd } from './process-end';
import { channelToParent, hearWorkers, parentListens } from './workers';

const HOW_TO_EXPORT = 'To send this data somewhere, set OTEL_EXPORTER_OTLP_ENDPOINT or APIDEPTH_API_KEY.';

function forwardToParentThread(options: ApidepthOptions): Stop {
  const parent = channelToParent<Observation>();
  const workers = hearWorkers(parent.send);
  const { settle, stop } = observe(options, parent.send);
  return stopAll(stop, atProcessEnd({ onEnd: stopAll(settle, workers.drain) }), workers.close, parent.close);
}

function reportAtExit(options: ApidepthOptions): Stop {
  const ledger = new Ledger(Date.now(), resolveOptions(options));
  const { settle, stop } = observe(options, (observation) => ledger.add(observation));
  const workers = hearWorkers<Observation>((observation) => ledger.add(observation));

  // Set in NODE_OPTIONS, register also loads into npm and other launchers, whose children report for themselves.
  let isLauncher = false;
  if (process.env.NODE_OPTIONS?.includes(PACKAGE_NAME)) subscribe('child_process', () => (isLauncher = true));

  const report = (): void => {
    settle();
    workers.drain();
    const summary = ledger.summarize();
    // Empty reports from launchers and idle workers would bury the one report that says something.
    if (summary.calls + summary.webhooks.length === 0 && (isLauncher || process.send || !isMainThread))
      return;
    // Unlike a write to process.stderr, the console ignores a closed pipe.
    // oxlint-disable-next-line no-console
    console.error('%s', renderReport(summary, describeTerminal(process.stderr, process.env), HOW_TO_EXPORT));
  };
  return stopAll(stop, atProcessEnd({ onEnd: report }), workers.close);
}

/**
 * Prints the report when this process ends, with the calls of its worker threads. Under `run`, that prints it.
 * Returns a function that withdraws the report, for when the calls turn out to have somewhere to go.
 */
export function startEmbeddedReport(options: ApidepthOptions): Stop {
  if (process.env[SPOOL_VARIABLE]) return stopAll();
  return parentListens() ? forwardToParentThread(options) : reportAtExit(options);
}

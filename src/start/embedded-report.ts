import { subscribe } from 'node:diagnostics_channel';
import {
  BroadcastChannel,
  getEnvironmentData,
  isMainThread,
  type MessagePort,
  receiveMessageOnPort,
  setEnvironmentData,
} from 'node:worker_threads';
import { stopAll, type Stop } from '../base/hooks';
import { realTimers } from '../base/real-timers';
import { type ApidepthOptions, resolveOptions } from '../config/options';
import { EXIT_SIGNALS, watchSignalHandlers } from './signal-handlers';
import { PACKAGE_NAME } from '../base/version';
import type { Observation } from '../report/observation';
import { observe } from '../report/observe';
import { describeTerminal, renderReport } from '../report/text/report';
import { SPOOL_VARIABLE } from '../config/run-variable';
import { Ledger } from '../report/summary/ledger';

const CHANNEL = 'apidepth-otel.report';
const HOW_TO_EXPORT = 'To send this data somewhere, set OTEL_EXPORTER_OTLP_ENDPOINT or APIDEPTH_API_KEY.';

function openChannel(): BroadcastChannel {
  const channel = new BroadcastChannel(CHANNEL);
  channel.unref();
  return channel;
}

function onExit(listener: () => void): Stop {
  process.on('exit', listener);
  return () => void process.off('exit', listener);
}

function forwardToReportingThread(options: ApidepthOptions): Stop {
  const channel = openChannel();
  // A broadcast reaches the other workers too, and would pile up there unread.
  channel.onmessage = () => {};
  const { settle, stop } = observe(options, (observation) => channel.postMessage(observation));
  return stopAll(stop, onExit(settle), () => channel.close());
}

/** A process that a signal ends has no `exit` event. Whether the signal ends it stays the application's choice. */
function beforeDeathBy(signal: NodeJS.Signals, report: () => void): Stop {
  const handlers = watchSignalHandlers();
  let isStopped = false;
  function listen(): void {
    if (!isStopped) process.prependListener(signal, onSignal);
  }
  function onSignal(raised: NodeJS.Signals | undefined): void {
    const others = process.listenerCount(signal) - 1;
    // `process.emit('SIGINT')` passes no name, and ends no process.
    const isFatal = raised !== undefined && !handlers.takeCharge(signal);
    // A handler may count the listeners, or raise the signal again: it must not find this one.
    process.off(signal, onSignal);
    if (isFatal) report();
    if (isFatal && others === 0) process.kill(process.pid, signal);
    else realTimers.setImmediate(listen).unref();
  }
  listen();
  return () => {
    isStopped = true;
    process.off(signal, onSignal);
  };
}

function reportAtExit(options: ApidepthOptions): Stop {
  const ledger = new Ledger(Date.now(), resolveOptions(options));
  const { settle, stop } = observe(options, (observation) => ledger.add(observation));
  const channel = openChannel();
  channel.onmessage = (message) => ledger.add((message as { data: Observation }).data);
  setEnvironmentData(CHANNEL, true);

  // Set in NODE_OPTIONS, register also loads into npm and other launchers, whose children report for themselves.
  let isLauncher = false;
  if (process.env.NODE_OPTIONS?.includes(PACKAGE_NAME)) subscribe('child_process', () => (isLauncher = true));

  let isReported = false;
  const report = (): void => {
    if (isReported) return;
    isReported = true;
    settle();
    const receive = (): { message: Observation } | undefined =>
      receiveMessageOnPort(channel as unknown as MessagePort);
    for (let next = receive(); next; next = receive()) ledger.add(next.message);
    const summary = ledger.summarize();
    // Empty reports from launchers and idle workers would bury the one report that says something.
    if (summary.calls + summary.webhooks.length === 0 && (isLauncher || process.send || !isMainThread))
      return;
    // Unlike a write to process.stderr, the console ignores a closed pipe.
    // oxlint-disable-next-line no-console
    console.error('%s', renderReport(summary, describeTerminal(process.stderr, process.env), HOW_TO_EXPORT));
  };
  const signalStops = isMainThread ? EXIT_SIGNALS.map((signal) => beforeDeathBy(signal, report)) : [];
  return stopAll(stop, onExit(report), ...signalStops, () => {
    channel.close();
    setEnvironmentData(CHANNEL, false);
  });
}

/**
 * Prints the report when this process ends, with the calls of its worker threads. Under `run`, that prints it.
 * Returns a function that withdraws the report, for when the calls turn out to have somewhere to go.
 */
export function startEmbeddedReport(options: ApidepthOptions): Stop {
  if (process.env[SPOOL_VARIABLE]) return stopAll();
  const isWorkerOfReporter = !isMainThread && getEnvironmentData(CHANNEL);
  return isWorkerOfReporter ? forwardToReportingThread(options) : reportAtExit(options);
}

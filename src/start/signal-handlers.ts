export const EXIT_SIGNALS = ['SIGTERM', 'SIGINT'] as const;

export interface SignalHandlers {
  /** Whether the application decides what the signal does. Ask from our one listener, before it is removed. */
  takeCharge(signal: NodeJS.Signals): boolean;
  stopWatching(): void;
}

/**
 * The `signal-exit` package, which many libraries use, ends the process only when it finds no listener but its
 * own. Its listeners therefore do not mean that the application takes charge. It keeps their count in these.
 */
function signalExitListeners(): number {
  const emitters: ({ count?: number } | undefined)[] = [
    Reflect.get(globalThis, Symbol.for('signal-exit emitter')),
    Reflect.get(process, '__signal_exit_emitter__'),
  ];
  return emitters.reduce((sum, emitter) => sum + (emitter?.count ?? 0), 0);
}

export function watchSignalHandlers(): SignalHandlers {
  // A `once` listener that is ahead of ours has been removed by the time that we count.
  const justLeft = new Set<string | symbol>();
  function onListenerRemoved(event: string | symbol): void {
    if (!EXIT_SIGNALS.some((signal) => signal === event)) return;
    justLeft.add(event);
    void Promise.resolve().then(() => justLeft.delete(event));
  }
  process.on('removeListener', onListenerRemoved);
  return {
    takeCharge: (signal) => justLeft.has(signal) || process.listenerCount(signal) > 1 + signalExitListeners(),
    stopWatching: () => void process.off('removeListener', onListenerRemoved),
  };
}

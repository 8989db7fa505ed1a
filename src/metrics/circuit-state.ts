import type { Meter, ObservableCallback } from '@opentelemetry/api';
import { ATTR_APIDEPTH_CIRCUIT_STATE, ATTR_APIDEPTH_VENDOR } from '../base/attributes';
import type { Stop } from '../base/hooks';
import { warnOnce } from '../base/warn';

export type CircuitState = 'closed' | 'open' | 'half_open';

const STATES: readonly CircuitState[] = ['closed', 'open', 'half_open'];
const MAX_CIRCUITS = 200;

const circuits = new Map<string, CircuitState>();

function parseState(state: unknown): CircuitState | undefined {
  // Circuit breakers spell them in their own ways: halfOpen, half-open, close.
  const spelt =
    typeof state === 'string'
      ? state
          .toLowerCase()
          .replace(/^half.?open$/, 'half_open')
          .replace(/^close$/, 'closed')
      : '';
  return STATES.find((known) => known === spelt);
}

export function setCircuitState(vendor: string, state: unknown): void {
  const known = parseState(state);
  if (!known) return warnOnce(`reportCircuitState: state must be one of ${STATES.join(', ')}`);
  if (circuits.size >= MAX_CIRCUITS && !circuits.has(vendor)) {
    return warnOnce(`reportCircuitState: only the first ${MAX_CIRCUITS} vendors are reported`);
  }
  circuits.set(vendor, known);
}

export function observeCircuits(meter: Meter): Stop {
  const gauge = meter.createObservableGauge('apidepth.circuit.state', {
    description: "1 for the state that a vendor's circuit breaker is in, 0 for the others.",
  });
  const observe: ObservableCallback = (result) => {
    for (const [vendor, current] of circuits) {
      for (const state of STATES) {
        result.observe(state === current ? 1 : 0, {
          [ATTR_APIDEPTH_VENDOR]: vendor,
          [ATTR_APIDEPTH_CIRCUIT_STATE]: state,
        });
      }
    }
  };
  gauge.addCallback(observe);
  return () => gauge.removeCallback(observe);
}

import {
  AlwaysOffSampler,
  AlwaysOnSampler,
  ParentBasedSampler,
  type Sampler,
  TraceIdRatioBasedSampler,
} from '@opentelemetry/sdk-trace';
import { warnOnce } from '../../base/warn';
import { choice, variable } from '../../config/destinations';

function ratio(): number {
  const given = Number(variable('OTEL_TRACES_SAMPLER_ARG') ?? 1);
  if (given >= 0 && given <= 1) return given;
  warnOnce('OTEL_TRACES_SAMPLER_ARG is ignored: it must be a number from 0 to 1.');
  return 1;
}

const ROOTS: Readonly<Record<string, () => Sampler>> = {
  always_on: () => new AlwaysOnSampler(),
  always_off: () => new AlwaysOffSampler(),
  traceidratio: () => new TraceIdRatioBasedSampler(ratio()),
};

/** The SDK reads the name in lower case only, and keeps every span without a word if it is not. */
export function configuredSampler(): Sampler {
  const roots = Object.keys(ROOTS);
  const name = choice('OTEL_TRACES_SAMPLER', [...roots.map((root) => `parentbased_${root}`), ...roots]);
  const root = ROOTS[name.replace('parentbased_', '')]!();
  return name in ROOTS ? root : new ParentBasedSampler({ root });
}

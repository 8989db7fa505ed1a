import type { Settings } from '../config/options';
import type { VendorCall } from '../base/vendor-call';

export function isSampled({ sampleRate }: Settings): boolean {
  return sampleRate === 1 || Math.random() < sampleRate;
}

export function getsSpan(call: VendorCall, sampled: boolean, { keepFailures }: Settings): boolean {
  return sampled || (keepFailures && call.failed);
}

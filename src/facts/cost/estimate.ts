import type { VendorCall } from '../../base/vendor-call';
import type { Settings } from '../../config/options';
import type { CallNotes } from '../call-notes';

export const PRICES_DATE = '';

/** The call with its `costUsd` or `unpriced`. One that is no call to a model, or has either, is given back as it is. */
export function withCost<Call extends VendorCall>(
  call: Call,
  _notes: CallNotes,
  _settings: Pick<Settings, 'costs' | 'prices'>,
): Call {
  return call;
}

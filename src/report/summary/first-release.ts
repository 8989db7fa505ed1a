import { noTime } from './phases';
import type { EndpointSummary, Summary, Totals, VendorSummary } from './summary';

/** The fields that 0.2.0 added, as they are where there is nothing to tell. Later ones are optional. */
const NO_SUMMARY: Partial<Summary> = { webhooks: [] };
const NO_VENDOR: Partial<VendorSummary> = { unfinished: 0, tokensByModel: [] };
const NO_ENDPOINT: Partial<EndpointSummary> = { unfinished: 0, statuses: {}, timeShare: 0, callers: [] };

function complete<Row extends Totals>(empty: Partial<Row>, row: Row): Row {
  return { ...empty, ...row, timeMs: { ...noTime(), ...row.timeMs } };
}

/** Gives a summary that 0.1.0 has saved the shape of today's. */
export function withLaterFields(summary: Summary): Summary {
  const vendors = summary.vendors.map((vendor) => ({
    ...complete(NO_VENDOR, vendor),
    endpoints: vendor.endpoints.map((endpoint) => complete(NO_ENDPOINT, endpoint)),
  }));
  return { ...NO_SUMMARY, ...summary, vendors };
}

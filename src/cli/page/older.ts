import type { EndpointSummary, Summary, VendorSummary } from '../../report/summary/summary';

/** Gives a run that 0.1.0 saved the lists and counts that it lacks, as empty ones. */
export function withEmptyParts(summary: Summary): Summary {
  const noEndpointParts: Partial<EndpointSummary> = { unfinished: 0, statuses: {}, callers: [] };
  const noVendorParts: Partial<VendorSummary> = { unfinished: 0, tokensByModel: [] };
  const noParts: Partial<Summary> = { webhooks: [] };
  const vendors = summary.vendors.map((vendor) => ({
    ...noVendorParts,
    ...vendor,
    endpoints: vendor.endpoints.map((endpoint) => ({ ...noEndpointParts, ...endpoint })),
  }));
  return { ...noParts, ...summary, vendors };
}

export const ATTR_APIDEPTH_VENDOR = 'apidepth.vendor';
export const ATTR_APIDEPTH_OUTCOME = 'apidepth.outcome';
export const ATTR_APIDEPTH_OPERATION = 'apidepth.operation';
export const ATTR_APIDEPTH_ERROR_CODE = 'apidepth.error_code';
export const ATTR_APIDEPTH_COST_USD = 'apidepth.cost_usd';
export const ATTR_APIDEPTH_REQUEST_ID = 'apidepth.request_id';
export const ATTR_APIDEPTH_COLD_START = 'apidepth.cold_start';
export const ATTR_APIDEPTH_DEPRECATED = 'apidepth.deprecated';
export const ATTR_APIDEPTH_SUNSET_AT = 'apidepth.sunset_at';

export const ATTR_APIDEPTH_RATELIMIT_LIMIT = 'apidepth.ratelimit.limit';
export const ATTR_APIDEPTH_RATELIMIT_REMAINING = 'apidepth.ratelimit.remaining';
export const ATTR_APIDEPTH_RATELIMIT_RESET_AT = 'apidepth.ratelimit.reset_at';
export const ATTR_APIDEPTH_RATELIMIT_TOKENS_LIMIT = 'apidepth.ratelimit.tokens.limit';
export const ATTR_APIDEPTH_RATELIMIT_TOKENS_REMAINING = 'apidepth.ratelimit.tokens.remaining';
export const ATTR_APIDEPTH_RATELIMIT_TOKENS_RESET_AT = 'apidepth.ratelimit.tokens.reset_at';
export const ATTR_APIDEPTH_RATELIMIT_BUCKET = 'apidepth.ratelimit.bucket';

export const ATTR_APIDEPTH_TIMING_QUEUE_MS = 'apidepth.timing.queue_ms';
export const ATTR_APIDEPTH_TIMING_DNS_MS = 'apidepth.timing.dns_ms';
export const ATTR_APIDEPTH_TIMING_TCP_MS = 'apidepth.timing.tcp_ms';
export const ATTR_APIDEPTH_TIMING_TLS_MS = 'apidepth.timing.tls_ms';
export const ATTR_APIDEPTH_TIMING_TTFB_MS = 'apidepth.timing.ttfb_ms';
export const ATTR_APIDEPTH_TIMING_SERVER_MS = 'apidepth.timing.server_ms';
export const ATTR_APIDEPTH_TIMING_STALL_MS = 'apidepth.timing.stall_ms';

// On metrics only.
export const ATTR_APIDEPTH_PHASE = 'apidepth.phase';
export const ATTR_APIDEPTH_RATELIMIT_QUOTA = 'apidepth.ratelimit.quota';
export const ATTR_APIDEPTH_CIRCUIT_STATE = 'apidepth.circuit.state';

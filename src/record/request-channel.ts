/** Told of each outgoing request before a recorder is chosen for it, which is the last moment to add one. */
export const NEW_REQUESTS = 'apidepth-otel:request';

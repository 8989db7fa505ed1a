// Every name under which this package shares state in a process. A process may hold several copies and versions
// of it, as when Next.js bundles one for each route. So a name and the shape behind it may only grow.

/** On `globalThis`: the recorders, in the order in which they are offered a call. */
export const RECORDERS = Symbol.for('apidepth-otel.recorders');
/** On `globalThis`: a token for each recorder of webhooks. Only the first acts. */
export const WEBHOOK_RECORDERS = Symbol.for('apidepth-otel.webhook-recorders');
/** On `globalThis`: what `startApidepth()` has started. */
export const RUNNING = Symbol.for('apidepth-otel.sdk');
/** On `globalThis`: the watch for an SDK of the application's. */
export const API_WATCH = Symbol.for('apidepth-otel.api-watch');
/** On `globalThis`: the function that adds work for the end of the process. */
export const PROCESS_END = Symbol.for('apidepth-otel.process-end');
/** On `process`: `run` watches this thread already. */
export const PRELOADED = Symbol.for('apidepth-otel.preloaded');
/** On an options object: what the config file sets. */
export const FILE_SETTINGS = Symbol.for('apidepth-otel.file-settings');
/** On a span: the call behind it. */
export const SPAN_CALL = Symbol.for('apidepth-otel.span-call');
/** In a context: this code runs because a span of ours has ended. */
export const CAUSED_BY_SPAN = Symbol.for('apidepth-otel.caused-by-span');

// Diagnostics channels.

/** Tells of each request before a recorder is chosen for it, which is the last moment to add one. */
export const NEW_REQUESTS = 'apidepth-otel:request';
/** Carries a `StartedCall`. */
export const STARTED_CALLS = 'apidepth-otel:call-start';
/** Carries an `ObservedCall`. */
export const FINISHED_CALLS = 'apidepth-otel:call';
/** Carries a `Webhook`. */
export const FINISHED_WEBHOOKS = 'apidepth-otel:webhook';

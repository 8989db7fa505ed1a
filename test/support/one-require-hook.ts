// Once mocha's globals exist, this package gives every instrumentation a require hook of its own, and hundreds
// of them make require() crawl. Loaded before that, it shares one, as it does in production.
import '@opentelemetry/instrumentation';
// It may bring a copy of its own.
import '@opentelemetry/instrumentation-undici';

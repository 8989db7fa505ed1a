const { HttpInstrumentation } = require('@opentelemetry/instrumentation-http');
const { UndiciInstrumentation } = require('@opentelemetry/instrumentation-undici');
const { NodeSDK } = require('@opentelemetry/sdk-node');

// Without inbound spans, which this package does not make either.
const http = new HttpInstrumentation({ disableIncomingRequestInstrumentation: true });
const sdk = new NodeSDK({ instrumentations: [http, new UndiciInstrumentation()] });
sdk.start();
process.once('beforeExit', () => sdk.shutdown());

// Serves one request that calls the vendor, under the stock instrumentations. SETUP says who starts the SDK.
const { getNodeAutoInstrumentations } = require('@opentelemetry/auto-instrumentations-node');
const { registerInstrumentations } = require('@opentelemetry/instrumentation');
const { NodeSDK } = require('@opentelemetry/sdk-node');

const instrumentations = [getNodeAutoInstrumentations()];
let sdk;
if (process.env.SETUP === 'register') registerInstrumentations({ instrumentations });
else if (process.env.SETUP === 'own') sdk = new NodeSDK({ serviceName: 'own', instrumentations });
else {
  const { OTLPTraceExporter } = require('@opentelemetry/exporter-trace-otlp-http');
  const { BatchSpanProcessor } = require('@opentelemetry/sdk-trace');
  const { ApidepthExporter, ApidepthInstrumentation, ApidepthSpanProcessor } = require('apidepth-otel');
  sdk = new NodeSDK({
    instrumentations: [...instrumentations, new ApidepthInstrumentation()],
    spanProcessors: [
      new ApidepthSpanProcessor(),
      new BatchSpanProcessor({ exporter: new OTLPTraceExporter() }),
      new BatchSpanProcessor({ exporter: new ApidepthExporter() }),
    ],
  });
}
sdk?.start();

const express = require('express');
const call = require('./call.cjs');

const server = express()
  .get('/checkout', async (_request, response) => {
    await call();
    await (await fetch(process.env.VENDOR_URL)).text();
    response.set('connection', 'close').end();
    response.on('close', () => server.close(() => setImmediate(() => void sdk?.shutdown())));
  })
  .listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));

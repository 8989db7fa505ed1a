// An ES module, because under SDK 3 that loads another copy of the API than the one which register uses.
import { DiagConsoleLogger, DiagLogLevel, diag, metrics, trace } from '@opentelemetry/api';
import { NodeSDK } from '@opentelemetry/sdk-node';

const earlyTracer = trace.getTracer('application');
diag.setLogger(new DiagConsoleLogger(), DiagLogLevel.ERROR);
if (process.env.DISABLE_FIRST) trace.disable();
const sdk = new NodeSDK({ serviceName: 'own' });
sdk.start();

await earlyTracer.startActiveSpan('parent', async (parent) => {
  await (await fetch(process.env.VENDOR_URL)).text();
  trace.getTracer('application').startSpan('child').end();
  parent.end();
});
metrics.getMeter('application').createCounter('orders').add(1);
await sdk.shutdown();

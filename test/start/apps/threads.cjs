const { Worker, isMainThread, parentPort } = require('node:worker_threads');
const call = require('./call.cjs');

const lifetime = process.env.WORKER_LIFETIME;
if (isMainThread) {
  const worker = new Worker(__filename);
  worker.once('message', () => {
    console.log('called');
    if (lifetime === 'unreferenced') setImmediate(() => worker.unref());
  });
} else {
  if (lifetime !== 'short') setInterval(() => {}, 1000);
  void call().then(() => parentPort.postMessage('called'));
}

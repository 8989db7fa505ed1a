const cluster = require('node:cluster');
const call = require('./call.cjs');

if (cluster.isPrimary) {
  for (const stop of ['disconnect', 'kill']) {
    const worker = cluster.fork();
    worker.on('message', () => (stop === 'kill' ? worker.process.kill() : worker.disconnect()));
    worker.on('exit', (code, signal) => console.log(stop, code, signal));
  }
} else void call().then(() => process.send('called'));

// Each line on stdin is an order: "fork CALLS" starts a worker that makes so many calls, "stop ID" ends one.
const cluster = require('node:cluster');
const { createInterface } = require('node:readline');
const call = require('./call.cjs');

if (cluster.isPrimary) {
  cluster.on('message', ({ id }, message) => console.log(id, message));
  cluster.on('exit', ({ id }) => console.log(id, 'ended'));
  const orders = createInterface(process.stdin).on('line', (line) => {
    const [order, number] = line.split(' ');
    if (order === 'fork') cluster.fork({ CALLS: number });
    else cluster.workers[number].process.kill();
  });
  orders.on('close', () => cluster.disconnect());
} else {
  require('apidepth-otel/sdk').startApidepth();
  const calls = Number(process.env.CALLS);
  require('apidepth-otel').reportCircuitState('acme', calls === 2 ? 'open' : 'closed');
  require('@opentelemetry/api').metrics.getMeter('shop').createGauge('carts').record(calls);
  void Promise.all(Array.from({ length: calls }, call)).then(() => process.send('called'));
}

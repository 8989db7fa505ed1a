// Loaded before register. One worker is blocked while another makes calls, and then counts what waits for it.
const threads = require('node:worker_threads');
const call = require('./call.cjs');

const channels = [];
threads.BroadcastChannel = class extends threads.BroadcastChannel {
  constructor(name) {
    super(name);
    channels.push(this);
  }
};

const start = (workerData) =>
  new threads.Worker(`require(${JSON.stringify(__filename)})()`, { eval: true, workerData });

module.exports = () => {
  const gate = threads.isMainThread ? new Int32Array(new SharedArrayBuffer(4)) : threads.workerData;
  if (threads.isMainThread) {
    const open = () => Atomics.notify(gate, Atomics.store(gate, 0, 1) - 1);
    start(gate).once('message', () => start().on('exit', () => call().then(open)));
  } else if (gate) {
    threads.parentPort.postMessage('blocked');
    Atomics.wait(gate, 0, 0);
    console.log(channels.length > 0, channels.filter((each) => threads.receiveMessageOnPort(each)).length);
  } else void call();
};

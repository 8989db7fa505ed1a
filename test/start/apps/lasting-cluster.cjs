const cluster = require('node:cluster');
const call = require('./call.cjs');

(cluster.isPrimary ? cluster.fork() : process).on('message', console.log);
if (cluster.isWorker) void call().then(() => console.log('called'));

// Loaded by `--require` into every Node process and worker thread under `run`.
import { warnOnce } from '../../base/warn';
import { SPOOL_VARIABLE } from '../../config/run-variable';

// Under nested runs, two copies of the package may both be preloaded.
const PRELOADED = Symbol.for('apidepth-otel.preloaded');

function watchThisThread(directory: string): void {
  const { loadConfig } = require('../../config/config-file') as typeof import('../../config/config-file');
  const { observe } = require('../../report/observe') as typeof import('../../report/observe');
  const { SpoolWriter } = require('./spool-writer') as typeof import('./spool-writer');
  const { watchChildren } = require('./node-options') as typeof import('./node-options');
  const spool = new SpoolWriter(directory);
  const { settle } = observe(loadConfig().options, (observation) => spool.write(observation));
  watchChildren(__filename, () => spool.write({ unwatchedChild: true }));
  process.on('exit', () => {
    settle();
    spool.endSegment();
  });
}

const directory = process.env[SPOOL_VARIABLE];
if (directory && !(PRELOADED in process)) {
  Object.defineProperty(process, PRELOADED, { value: true });
  try {
    watchThisThread(directory);
  } catch (error) {
    // The command may start an older Node than this package supports, which must still run.
    warnOnce(`process ${process.pid} (Node ${process.version}) is not watched: ${(error as Error).message}`);
  }
}

// Loaded by `--require` into every Node process and worker thread under `run`.
import { observe } from '../observe';
import { SPOOL_VARIABLE } from './spool';
import { SpoolWriter } from './spool-writer';

// Under nested runs, two copies of the package may both be preloaded.
const PRELOADED = Symbol.for('apidepth-otel.preloaded');

const directory = process.env[SPOOL_VARIABLE];
if (directory && !(PRELOADED in process)) {
  Object.defineProperty(process, PRELOADED, { value: true });
  const spool = new SpoolWriter(directory);
  const settle = observe({}, (observation) => spool.write(observation));
  process.on('exit', () => {
    settle();
    spool.endSegment();
  });
}

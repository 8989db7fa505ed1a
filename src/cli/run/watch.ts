import { PRELOADED } from '../../base/global-keys';
import { loadConfig } from '../../config/config-file';
import { SPOOL_VARIABLE } from '../../config/run-variable';
import { observe } from '../../report/observe';
import { watchChildren } from './children';
import { SpoolWriter } from './spool-writer';

/** Hands this thread's calls to `run`. */
export function watchThisThread(preloadPath: string): void {
  const directory = process.env[SPOOL_VARIABLE];
  // Under nested runs, two copies of the package may both be preloaded.
  if (!directory || PRELOADED in process) return;
  Object.defineProperty(process, PRELOADED, { value: true });

  const spool = new SpoolWriter(directory);
  const { settle } = observe(loadConfig().options, (observation) => spool.write(observation));
  spool.announce();
  watchChildren(preloadPath, () => spool.write({ unwatchedChild: true }));
  process.on('exit', () => {
    settle();
    spool.endSegment();
  });
}

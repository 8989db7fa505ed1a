// A queue may run one inbound request's call in the context of another. Those in the table of SDKs are set right.
// Any other can only be suspected, by the stack, and its calls then get no route.
import { isOwnCode, ownLines } from './source-lines';
import type { Frame } from './stack';

const QUEUE_PACKAGE = /node_modules[\\/](?!.*node_modules).*(?:queue|bottleneck|fastq|semaphore)/i;
/** The last two are p-queue's and Bottleneck's, for a bundle, where no file names them. */
const QUEUE_FUNCTION =
  /(?:Queue|Limiter)\.|\.[_#]?(?:drain|dequeue|pump|(?:process|run|flush)Queue|tryToStartAnother|doExecute)$/i;

function isOfQueue(frame: Frame): boolean {
  const file = frame.getFileName() ?? 'node:';
  if (file.startsWith('node:')) return false;
  return QUEUE_PACKAGE.test(file) || QUEUE_FUNCTION.test(`${frame.getTypeName()}.${frame.getFunctionName()}`);
}

/** An undici pool with a limit sends a queued request on the stack of the one that made room for it. */
export const wasQueuedByUndici = (frames: readonly Frame[]): boolean =>
  frames.some(
    (frame) =>
      /onDrain/.test(frame.getFunctionName() ?? '') && /[\\/]undici[\\/]/.test(frame.getFileName() ?? ''),
  );

/** `followsCall` says that the request of this context has called the vendor before, and so may have made room. */
export function mayComeFromQueue(frames: readonly Frame[], followsCall: boolean): boolean {
  const queue = frames.findLastIndex(isOfQueue);
  // Where the user's code has called the queue or awaits it, the task is still that code's own.
  if (queue !== -1) return ownLines(frames.slice(queue + 1)).length === 0;
  return followsCall && !frames.some(isOwnCode);
}

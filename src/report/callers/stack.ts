import { fileURLToPath } from 'node:url';

/** Deep enough to reach through an SDK, its HTTP client and other instrumentations. */
const MAX_FRAMES = 100;

export type Frame = NodeJS.CallSite & { isAsync(): boolean; getPosition?(): number };

const keepFrames = (_error: Error, frames: NodeJS.CallSite[]): unknown => frames;

/** The frames of the present stack, and of the async functions that await it. None if `Error` is frozen. */
export function captureFrames(): Frame[] {
  const { stackTraceLimit } = Error;
  const prepare = Object.getOwnPropertyDescriptor(Error, 'prepareStackTrace');
  // Defined and not assigned, because some packages put a setter there that wraps whatever it is given.
  if (!Reflect.defineProperty(Error, 'prepareStackTrace', { value: keepFrames, configurable: true }))
    return [];
  try {
    Error.stackTraceLimit = MAX_FRAMES;
    const holder: { stack?: unknown } = {};
    Error.captureStackTrace(holder, captureFrames);
    return Array.isArray(holder.stack) ? (holder.stack as Frame[]) : [];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    if (prepare) Object.defineProperty(Error, 'prepareStackTrace', prepare);
    else Reflect.deleteProperty(Error, 'prepareStackTrace');
  }
}

/** The path of a module, which ES modules and source maps give as a URL. */
export function pathOf(name: string): string {
  return name.startsWith('file://') ? fileURLToPath(name) : name;
}

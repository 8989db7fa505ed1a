import { RECORDERS } from './global-keys';

/** What each copy of this package may ask of another's recorder. */
export interface SharedRecorder {
  claims(host: string, port: number, path: string): boolean;
  /** It writes spans. */
  readonly traces?: boolean;
}

/** All recorders of the process, in the order in which they are offered a call. */
export const sharedRecorders = ((globalThis as Record<symbol, unknown>)[RECORDERS] ??=
  []) as SharedRecorder[];

/** Whether a recorder writes the spans of the calls that go there. */
export function isTraced({ host, port, path }: { host: string; port: number; path: string }): boolean {
  return sharedRecorders.some((recorder) => recorder.traces && recorder.claims(host, port, path));
}

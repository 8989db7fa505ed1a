/** Makes a fresh fixture for each test of the current suite. The object returned stands for the current one. */
export function forEachTest<T extends object>(start: () => T | Promise<T>, stop: (fixture: T) => unknown): T {
  const current = {} as T;
  beforeEach(async () => void Object.assign(current, await start()));
  afterEach(() => stop(current));
  return current;
}

import { channel } from 'node:diagnostics_channel';
import { contained } from './contain';

export type Stop = () => void;

// oxlint-disable-next-line typescript/no-unnecessary-type-parameters
export function onChannel<Message>(name: string, handler: (message: Message) => void): Stop {
  // Node holds channels weakly: the reference in this closure keeps the subscription through a GC.
  const subscribed = channel(name);
  const listener = contained(`The handler of ${name}`, handler);
  subscribed.subscribe(listener);
  return () => subscribed.unsubscribe(listener);
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

/**
 * Runs `handler` beside a method, for what no channel shows, with its first two arguments or with its result.
 * Arguments, result and exceptions pass untouched.
 */
export function onMethod<This, A, B>(
  owner: object,
  name: string,
  when: 'before' | 'after' | 'result',
  handler: (this: This, first: A, second: B) => void,
): Stop {
  const methods = owner as Record<string, Method>;
  const original = methods[name] as Method;
  const wasOwn = Object.hasOwn(owner, name);
  const listener = contained(`The handler of ${name}()`, handler) as Method;
  let active = true;

  const hooked: Method = function (...args) {
    if (active && when === 'before') listener.call(this, args[0], args[1]);
    const result = original.apply(this, args);
    if (active && when === 'after') listener.call(this, args[0], args[1]);
    if (active && when === 'result') listener.call(this, result);
    return result;
  };
  const enumerable = Object.getOwnPropertyDescriptor(owner, name)?.enumerable ?? false;
  Object.defineProperty(owner, name, { value: hooked, writable: true, configurable: true, enumerable });

  return () => {
    active = false;
    // Someone who has wrapped the method since still calls ours, which now only passes through.
    if (methods[name] !== hooked) return;
    if (wasOwn) methods[name] = original;
    else delete methods[name];
  };
}

/**
 * For a method that has to run in an async context of ours, for the rest of the process. `around` must call `proceed`
 * once, return its result, and throw nothing of its own.
 */
export function aroundMethod(
  owner: object,
  name: string,
  around: (proceed: (args: unknown[]) => unknown, args: unknown[]) => unknown,
): void {
  const original = (owner as Record<string, Method>)[name] as Method;
  Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
    return around((given) => original.apply(this, given), args);
  });
}

/** The nearest prototype of `instance` that defines `method`. */
export function ownerOf(method: string, instance: object): object {
  const prototype = Object.getPrototypeOf(instance) as object;
  return Object.hasOwn(prototype, method) ? prototype : ownerOf(method, prototype);
}

export function stopAll(...stops: Stop[]): Stop {
  return () => {
    for (const stop of stops) stop();
  };
}

export function symbolKey(holder: object, description: string): symbol | undefined {
  return Object.getOwnPropertySymbols(holder).find((symbol) => symbol.description === description);
}

/** `symbolField` for a field that is read often: the symbol is looked for only when the last one does not fit. */
export function symbolReader(description: string): (holder: object) => unknown {
  let key: symbol | undefined;
  return (holder) => {
    if (!key || !(key in holder)) key = symbolKey(holder, description);
    return key && (holder as Record<symbol, unknown>)[key];
  };
}

/** Reads a field that Node or undici keeps under a symbol of its own. */
export function symbolField(holder: object, description: string): unknown {
  const key = symbolKey(holder, description);
  return key && (holder as Record<symbol, unknown>)[key];
}

// Some SDKs send a request from a later task, whose stack no longer leads to the user. So the stack is taken in
// the method by which each of their calls begins, and carried along.
import { AsyncLocalStorage } from 'node:async_hooks';
import { reportFault } from '../../base/contain';
import {
  copiesInUse,
  type Exports,
  exportsOf,
  type PackageFile,
  packageFolder,
} from './application-packages';
import { ownLines } from './source-lines';
import { captureFrames, type Frame, pathOf } from './stack';

interface Sdk extends PackageFile {
  readonly className: string;
  readonly methods: readonly string[];
}

const STAINLESS = { commonJs: 'client.js', esModule: 'client.mjs', methods: ['request', 'requestAPIList'] };
const SDKS: readonly Sdk[] = [
  {
    name: 'stripe',
    commonJs: 'cjs/StripeResource.js',
    esModule: 'esm/StripeResource.js',
    className: 'StripeResource',
    methods: ['_makeRequest'],
  },
  { name: '@anthropic-ai/sdk', className: 'BaseAnthropic', ...STAINLESS },
  { name: 'openai', className: 'OpenAI', ...STAINLESS },
  { name: 'got', esModule: 'dist/source/core/index.js', className: 'default', methods: ['flush'] },
];

type Method = (this: unknown, ...args: unknown[]) => unknown;

const entered = new AsyncLocalStorage<{ sdk: Sdk; frames: readonly Frame[] } | undefined>();
const watched = new WeakSet<object>();
const seenFiles = new Map<string, Sdk | undefined>();
let hasLookedAtApplication = false;

function entryInto(sdk: Sdk): ReturnType<typeof entered.getStore> {
  try {
    const frames = captureFrames();
    // The SDK calls itself for a retry or the next page, on behalf of the same line.
    const isOwnCall = frames.some((frame) => !frame.isAsync() && ownLines([frame]).length > 0);
    return isOwnCall || !entered.getStore() ? { sdk, frames } : undefined;
  } catch (error) {
    reportFault("The search for a call's line", error);
    return undefined;
  }
}

function watch(sdk: Sdk, exports: Exports | undefined): void {
  const prototype = exports?.[sdk.className]?.prototype as Record<string, Method | undefined> | undefined;
  if (!prototype || watched.has(prototype)) return;
  watched.add(prototype);
  for (const name of sdk.methods) {
    const original = prototype[name];
    if (typeof original !== 'function') continue;
    Reflect.set(prototype, name, function (this: unknown, ...args: unknown[]) {
      const entry = entryInto(sdk);
      return entry ? entered.run(entry, () => original.apply(this, args)) : original.apply(this, args);
    });
  }
}

/** For a server, so that even its first call has a line. Other programs show their SDKs by that call. */
export function watchSdksOfApplication(): void {
  if (hasLookedAtApplication) return;
  hasLookedAtApplication = true;
  for (const sdk of SDKS) for (const exports of copiesInUse(sdk)) watch(sdk, exports);
}

/** The SDK that a frame belongs to, which is watched from now on. */
function sdkOf(frame: Frame): Sdk | undefined {
  const name = frame.getFileName() ?? '';
  if (!name.includes('node_modules')) return undefined;
  if (seenFiles.has(name)) return seenFiles.get(name);
  seenFiles.set(name, undefined);
  for (const sdk of SDKS) {
    const folder = packageFolder(pathOf(name), sdk.name);
    if (folder === undefined) continue;
    watch(sdk, exportsOf(folder, sdk, name.startsWith('file:') ? 'esModule' : 'commonJs'));
    seenFiles.set(name, sdk);
  }
  return seenFiles.get(name);
}

/** The stack on which the user asked for the request that is being made on `frames`. */
export function callerFrames(frames: readonly Frame[]): readonly Frame[] {
  const sdk = frames.map(sdkOf).find(Boolean);
  const entry = entered.getStore();
  return sdk && entry?.sdk === sdk ? entry.frames : frames;
}

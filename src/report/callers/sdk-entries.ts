// Some SDKs send a request from a later task, whose stack no longer leads to the user. So the stack is taken in
// the method by which each of their calls begins, and carried along. A queue also loses the inbound request, because
// it runs a task in the context of whichever task made room for it.
import { AsyncLocalStorage } from 'node:async_hooks';
import { reportFault } from '../../base/contain';
import { aroundMethod } from '../../base/hooks';
import { copiesInUse, type Exports, loadedIn, type PackageFile, packageFolder } from './application-packages';
import type { Site } from './call-patterns';
import { currentRequest } from './inbound';
import { type Moment, thisMoment } from './pauses';
import { isOwnCode, ownLines } from './source-lines';
import { captureFrames, type Frame, pathOf } from './stack';

interface Sdk extends PackageFile {
  /** Absent where the file exports the class itself. */
  readonly className?: string;
  readonly methods?: readonly string[];
  /** The methods take a task, to be run later. */
  readonly isQueue?: boolean;
}

const STAINLESS = { commonJs: 'client.js', esModule: 'client.mjs', methods: ['request', 'requestAPIList'] };
const BOTTLENECK = { name: 'bottleneck', methods: ['schedule'], isQueue: true };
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
  {
    name: '@discordjs/rest',
    commonJs: 'dist/index.js',
    esModule: 'dist/index.mjs',
    className: 'REST',
    methods: ['request'],
  },
  {
    name: '@modelcontextprotocol/sdk',
    commonJs: 'dist/cjs/shared/protocol.js',
    esModule: 'dist/esm/shared/protocol.js',
    className: 'Protocol',
    methods: ['request'],
  },
  // Octokit's queue.
  { commonJs: 'light.js', ...BOTTLENECK },
  { commonJs: 'lib/Bottleneck.js', ...BOTTLENECK },
  // Slack's queue.
  {
    name: 'p-queue',
    commonJs: 'dist/index.js',
    esModule: 'dist/index.js',
    className: 'default',
    methods: ['add'],
    isQueue: true,
  },
  // `streamText` loses the stack before any method or channel could take it, but it keeps the inbound request.
  { name: 'ai' },
];

interface Entry {
  readonly sdk: Sdk;
  readonly frames: readonly Frame[];
  /** Until the first request that comes of it. */
  at?: Moment;
}

interface Origin extends Site {
  /** It comes through an SDK or a queue that is known to keep the inbound request. */
  readonly keepsRequest: boolean;
}

const entered = new AsyncLocalStorage<Entry | undefined>();
const watched = new WeakSet<object>();
const seenFiles = new Map<string, Sdk | undefined>();
let hasLookedAtApplication = false;

function entryInto(sdk: Sdk): Entry | undefined {
  try {
    const frames = captureFrames();
    const outer = entered.getStore();
    // The SDK calls itself for a retry or the next page, on behalf of the same line.
    if (outer?.sdk === sdk && !frames.some((frame) => !frame.isAsync() && isOwnCode(frame))) return outer;
    // A task that the user has written has lines of its own. The first three frames are those of the hook.
    const isUsersTask = sdk.isQueue && frames.slice(3, 4).some(isOwnCode);
    return { sdk, frames: isUsersTask ? [] : frames, at: thisMoment() };
  } catch (error) {
    reportFault("The search for a call's line", error);
    return undefined;
  }
}

function withTaskBound(args: unknown[], entry: Entry | undefined): unknown[] {
  const at = args.findIndex((each) => typeof each === 'function');
  if (at === -1) return args;
  const task = args[at] as (...given: unknown[]) => unknown;
  const inbound = currentRequest.getStore();
  return args.with(at, function (this: unknown, ...given: unknown[]) {
    return currentRequest.run(inbound, () => entered.run(entry, () => task.apply(this, given)));
  });
}

function watch(sdk: Sdk, exports: Exports): void {
  const prototype = (sdk.className ? exports[sdk.className] : exports)?.prototype;
  if (!prototype || watched.has(prototype)) return;
  watched.add(prototype);
  for (const name of sdk.methods?.filter((method) => method in prototype) ?? []) {
    aroundMethod(prototype, name, (proceed, args) => {
      const entry = entryInto(sdk);
      // The queue itself runs in no entry, so that a task from before this hook does not take on another's.
      return sdk.isQueue
        ? entered.run(undefined, proceed, withTaskBound(args, entry))
        : entered.run(entry, proceed, args);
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
    for (const exports of loadedIn(folder, sdk)) watch(sdk, exports);
    seenFiles.set(name, sdk);
  }
  return seenFiles.get(name);
}

/** Of the request that is being made on `frames`. */
export function originOf(frames: readonly Frame[]): Origin {
  const sdk = frames.map(sdkOf).find(Boolean);
  const entry = entered.getStore();
  if (entry?.sdk.isQueue) {
    const lines = ownLines(frames.some(isOwnCode) ? frames : entry.frames);
    const queuedAt = entry.at;
    entry.at = undefined;
    return { lines, queuedAt, keepsRequest: true };
  }
  const lines = ownLines(sdk && entry?.sdk === sdk ? entry.frames : frames);
  return { lines, keepsRequest: sdk !== undefined && !sdk.isQueue };
}

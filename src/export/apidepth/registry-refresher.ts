import { diag } from '@opentelemetry/api';
import { realTimers } from '../../base/real-timers';
import type { Settings } from '../../config/options';
import type { RemoteVendor } from '../../vendors/remote-vendors';
import { warnOnce } from '../../base/warn';
import { UNTRACED, withContext } from '../../spans/shared-api';
import { HttpSender } from '../http-sender';
import { textOf } from '../receipt';
import type { Answer, Fault } from '../sender';
import { type CollectorAddress, KEY_REFUSED, refusesKey } from './collector-address';
import { destinationOf } from './protocol';
import { defaultCachePath, readCache, writeCache } from './registry-cache';
import { type Registry, parseRegistry } from './registry-reply';

const RETRY_MS = 300_000;

// A parser's message quotes its input, which came from the network.
const faultOf = (error: unknown): string =>
  error instanceof SyntaxError ? 'it is not JSON' : (error as Error).message;

/** Keeps one account's vendors current: from the cache at once, then from the network. */
export class RegistryRefresher {
  vendors: readonly RemoteVendor[] = [];
  readonly #address: CollectorAddress;
  readonly #settings: Settings;
  readonly #onChange: () => void;
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  constructor(address: CollectorAddress, settings: Settings, onChange: () => void) {
    this.#address = address;
    this.#settings = settings;
    this.#onChange = onChange;
  }

  start(): void {
    // Read now, so that the first call of a short job already finds the dashboard's vendors.
    this.#withCache('was ignored', (path) => {
      const stored = readCache(path, this.#address.apiKey);
      if (stored !== undefined) this.#adopt(parseRegistry(stored));
    });
    this.#refreshIn(0);
  }

  stop(): void {
    this.#stopped = true;
    realTimers.clearTimeout(this.#timer);
  }

  #refreshIn(delayMs: number): void {
    this.#timer = realTimers.setTimeout(() => void this.#refresh(), delayMs).unref();
  }

  async #refresh(): Promise<void> {
    const sender = new HttpSender(destinationOf(this.#address.registryUrl, this.#address.apiKey));
    const result = await new Promise<Answer | Fault>((resolve) =>
      withContext(UNTRACED, () => sender.send(undefined, resolve)),
    );
    sender.hangUp(true);
    const reply = result.status === undefined ? undefined : result;
    if (this.#stopped) return;
    if (reply?.status === 200) this.#onAnswer(reply);
    else if (refusesKey(reply?.status)) warnOnce(KEY_REFUSED);
    // The catalog serves meanwhile, and the exporter tells of a collector that is down.
    else diag.warn(`Apidepth's registry was not fetched: ${reply ? `HTTP ${reply.status}` : 'no reply'}`);

    const intervalMs = this.#settings.registryRefreshInterval * 1000;
    const outage = !reply || reply.status === 429 || reply.status >= 500;
    this.#refreshIn(outage ? Math.min(intervalMs, RETRY_MS) : intervalMs);
  }

  #onAnswer({ body }: Answer): void {
    try {
      if (body === undefined) throw new Error('it was cut off or is over 512,000 bytes');
      const reply: unknown = JSON.parse(textOf(body));
      const registry = parseRegistry(reply);
      this.#adopt(registry);
      for (const warning of registry.warnings) warnOnce(warning);
      this.#withCache('was not written', (path) => writeCache(path, this.#address.apiKey, reply));
    } catch (error) {
      warnOnce(`The reply of Apidepth's registry was ignored: ${faultOf(error)}.`);
    }
  }

  #adopt({ vendors }: Registry): void {
    this.vendors = vendors;
    this.#onChange();
  }

  #withCache(failure: string, use: (path: string) => void): void {
    const chosenPath = this.#settings.registryCachePath;
    try {
      use(chosenPath ?? defaultCachePath(this.#address.apiKey));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      const message = `The registry cache${chosenPath ? ` ${chosenPath}` : ''} ${failure}: ${code ?? faultOf(error)}.`;
      // A read-only or missing home is usual in containers, and nothing that the user has to fix.
      if (code && !chosenPath) diag.info(message);
      else warnOnce(message);
    }
  }
}

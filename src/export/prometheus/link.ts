import type { Socket } from 'node:net';
import { StringDecoder } from 'node:string_decoder';
import type { Reading } from './totals';

const MAX_MESSAGE_CHARACTERS = 32 * 1024 * 1024;

/** The protocol that a process asks for, by HTTP's `Upgrade`, to have its metrics served by the port's holder. */
export const LINK_PROTOCOL = 'apidepth-otel-metrics';

export type Message =
  /** From the holder: a scrape is waiting. */
  | { readonly kind: 'collect' }
  /** From the holder: the counts so far, for whoever holds the port next. */
  | { readonly kind: 'totals'; readonly readings: Reading[] }
  | { readonly kind: 'readings'; readonly readings: Reading[] };

// JSON would make null of NaN and Infinity.
const keepNonFinite = (_key: string, value: unknown): unknown =>
  typeof value === 'number' && !Number.isFinite(value) ? { nonFinite: { text: String(value) } } : value;
const restoreNonFinite = (_key: string, value: { nonFinite?: { text?: string } } | null): unknown =>
  value?.nonFinite?.text === undefined ? value : Number(value.nonFinite.text);

/** Lines of JSON between two processes of a service. It never keeps either alive. */
export class Link {
  readonly #socket: Socket;

  constructor(socket: Socket, head: Buffer, onMessage: (message: Message) => void, onClose: () => void) {
    this.#socket = socket;
    const decoder = new StringDecoder();
    let rest = '';
    if (head.length > 0) socket.unshift(head);
    socket.unref().setTimeout(0);
    socket.on('error', () => {}).on('end', () => socket.destroy());
    socket.on('close', onClose).on('data', (bytes: Buffer) => {
      const lines = decoder.write(bytes).split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      try {
        if (rest.length > MAX_MESSAGE_CHARACTERS) throw new RangeError('The message is too long');
        for (const line of lines) onMessage(JSON.parse(line, restoreNonFinite));
      } catch {
        socket.destroy();
      }
    });
  }

  /** False while the other side has not read what was sent before. */
  get isClear(): boolean {
    return this.#socket.writable && this.#socket.writableLength === 0;
  }

  /** Resolves once the system has taken the message. */
  send(message: Message): Promise<unknown> {
    return new Promise((resolve) =>
      this.#socket.write(`${JSON.stringify(message, keepNonFinite)}\n`, resolve),
    );
  }

  close(): void {
    this.#socket.destroy();
  }
}

import type { ByteSink } from './byte-sink';

const MAX_LENGTH = 128;

export const MODEL_FIELD = '\r\nContent-Disposition: form-data; name="model"\r\n\r\n';

/**
 * Finds the first word between a mark and the next character that is the mark's first. A form and an XML text escape
 * `&` and `<` in their values, so a mark that starts with one is never a part of a value.
 */
export class MarkedWord implements ByteSink {
  private readonly mark: string;
  private matched: number;
  private text = '';
  finished = false;

  constructor(mark: '&Action=' | '<Code>' | typeof MODEL_FIELD) {
    this.mark = mark;
    // A form's first field has no `&` before it.
    this.matched = mark.startsWith('&') ? 1 : 0;
  }

  get word(): string | undefined {
    return this.text === '' || this.text.length > MAX_LENGTH ? undefined : this.text;
  }

  write(bytes: Uint8Array, from: number, to: number): void {
    const { mark } = this;
    const boundary = mark.charCodeAt(0);
    for (let at = from; at < to && !this.finished; at++) {
      if (this.matched === 0) at = bytes.indexOf(boundary, at);
      if (at === -1 || at >= to) return;
      const byte = bytes[at]!;
      if (this.matched < mark.length) {
        if (byte === mark.charCodeAt(this.matched)) this.matched++;
        else this.matched = byte === boundary ? 1 : 0;
      } else if (byte === boundary || this.text.length > MAX_LENGTH) this.finished = true;
      else this.text += String.fromCharCode(byte);
    }
  }
}

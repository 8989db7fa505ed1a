// Reads `google.rpc.Status`, in which a backend says why it refuses an export. The SDK has no decoder for it.
import { textOf } from '../receipt';

const EMPTY = new Uint8Array();

/** The values of one field of a protobuf message, as far as the message can be read. */
function valuesOf(message: Uint8Array, field: number): (number | Uint8Array)[] {
  const values: (number | Uint8Array)[] = [];
  let at = 0;
  const varint = (): number => {
    let value = 0;
    for (let shift = 0; at < message.length && shift < 70; shift += 7) {
      const byte = message[at++]!;
      value += (byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) break;
    }
    return value;
  };
  while (at < message.length) {
    const [tag, number] = [varint(), varint()];
    // These messages have only integers (0) and bytes (2).
    if (tag % 8 !== 0 && tag % 8 !== 2) break;
    const value = tag % 8 === 0 ? number : message.subarray(at, (at += number));
    if (tag >> 3 === field) values.push(value);
  }
  return values;
}

const partsOf = (message: Uint8Array, field: number): Uint8Array[] =>
  valuesOf(message, field).filter((value) => typeof value !== 'number');
const partOf = (message: Uint8Array, field: number): Uint8Array => partsOf(message, field)[0] ?? EMPTY;
const numberOf = (message: Uint8Array, field: number): number => Number(valuesOf(message, field)[0]) || 0;

export const statusMessage = (status: Uint8Array): string => textOf(partOf(status, 2));

/** The delay of a `RetryInfo` among the details, if there is one. */
export function retryInfoMs(status: Uint8Array): number | undefined {
  const info = partsOf(status, 3).find((any) => textOf(partOf(any, 1)).endsWith('/google.rpc.RetryInfo'));
  if (!info) return undefined;
  const delay = partOf(partOf(info, 2), 1);
  return numberOf(delay, 1) * 1000 + numberOf(delay, 2) / 1e6;
}

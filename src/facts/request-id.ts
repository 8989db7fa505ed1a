import type { VendorTraits } from '../vendors/traits';
import type { HeaderReader } from './header-reader';

const COMMON_HEADERS = ['x-request-id', 'request-id'];
/** Takes in UUIDs, Base64 and GitHub's colons, but no space, quote, `@` or URL. A proxy may have repeated the header. */
const REQUEST_ID = /^(?!.*:\/\/)[\w+/][\w+/=.:-]{3,127}(?=, |$)/;

export function readRequestId({ requestIdHeaders }: VendorTraits, header: HeaderReader): string | undefined {
  return (requestIdHeaders && firstId(requestIdHeaders, header)) ?? firstId(COMMON_HEADERS, header);
}

function firstId(names: readonly string[], header: HeaderReader): string | undefined {
  for (const name of names) {
    const value = header(name);
    const id = value && REQUEST_ID.exec(value)?.[0];
    if (id) return id;
  }
  return undefined;
}

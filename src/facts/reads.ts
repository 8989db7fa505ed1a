import type { VendorTraits } from '../vendors/traits';
import { fitsPattern } from './call-pattern';

/**
 * Whether a call is known to change nothing at the vendor. The method is in upper case. Where the path does not say
 * what is asked, as with DynamoDB, it takes the call's `operation` to tell.
 */
export function onlyReads(
  { reads, writesByGet }: VendorTraits,
  method: string | undefined,
  template: string,
  operation?: string,
): boolean {
  const isGet = method === 'GET' || method === 'HEAD';
  if (isGet && !writesByGet) return true;
  return (
    (isGet || method === 'POST') && reads !== undefined && fitsPattern(reads, method, template, operation)
  );
}

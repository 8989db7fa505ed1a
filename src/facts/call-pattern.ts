import type { CallPattern } from '../vendors/traits';

export function fitsPattern(
  pattern: CallPattern,
  method: string | undefined,
  template: string,
  operation: string | undefined,
): boolean {
  return (
    (pattern.method === undefined || pattern.method === method) &&
    (pattern.template?.test(template) ?? true) &&
    (pattern.operation?.test(operation ?? '') ?? true)
  );
}

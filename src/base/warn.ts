// Not the global: Jest puts its own there, and fails a run in which that is written to after a test has ended.
import console from 'node:console';
import { PACKAGE_NAME } from './version';

const MAX_DISTINCT_WARNINGS = 200;
const warned = new Set<string>();

/**
 * Writes one line to stderr, once for each distinct message. OpenTelemetry's `diag` is silent by default,
 * so it does not suit a fault that the user has to fix.
 */
export function warnOnce(message: string): void {
  if (warned.has(message) || warned.size >= MAX_DISTINCT_WARNINGS) return;
  warned.add(message);
  // Unlike a write to process.stderr, the console ignores a closed pipe.
  // oxlint-disable-next-line no-console
  console.error('%s', `${PACKAGE_NAME}: ${message.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')}`);
}

import type { HostRule } from './host-rule';

export const VENDOR_KINDS = ['openai', 'anthropic', 'graphql', 'mcp'] as const;

/** A vendor that the user declares, or what the user adds to one of the catalog. */
export interface CustomVendor {
  readonly name: string;
  readonly hosts: readonly HostRule[];
  /** In the syntax of `RouteTree`. */
  readonly routes: readonly string[];
  readonly expectedStatuses: readonly number[];
  /** Its bodies are read as those of this kind of vendor. */
  readonly kind?: (typeof VENDOR_KINDS)[number];
}

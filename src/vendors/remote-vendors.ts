export interface RemoteVendor {
  readonly name: string;
  readonly hosts: readonly string[];
  readonly declaredByCustomer: boolean;
  /** Applied to a path that no known route matches. What it returns is masked like any other path. */
  readonly rewrite?: (path: string) => string | undefined;
  /** The replacements that `rewrite` writes. Their segments are the registry's words, which masking keeps. */
  readonly replacements?: readonly string[];
}

let current: readonly RemoteVendor[] = [];

/** Replaces the vendors from Apidepth's registry, for every catalog in the process. */
export function setRemoteVendors(vendors: readonly RemoteVendor[]): void {
  current = [...vendors];
}

/** The same array until the next `setRemoteVendors`. */
export function remoteVendors(): readonly RemoteVendor[] {
  return current;
}

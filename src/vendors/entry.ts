import type { VendorTraits, WebhookHeaders } from './traits';

/** What a `.routes.ts` file holds, in the forms that route-text.ts and `Operations` describe. */
interface Generated {
  readonly routes?: string;
  readonly operations?: string;
}

/** Hosts that share their routes. In hosts and routes, `(a|b)` is a choice and `(|a)` is optional. */
export interface Api {
  /**
   * `*` is a tenant, which is masked. `?` is a public name such as a region and `#` an AWS region, which are kept. With a path after it,
   * the rest of the host is not the vendor's; the routes include that path.
   */
  readonly hosts: readonly string[];
  /** The `.routes.ts` files that hold its routes and operations. */
  readonly generated?: readonly Generated[];
  /** Routes that `generated` lacks, separated by white space. */
  readonly routes?: string;
  /** Paths under which the vendor offers OpenAI's routes, in place of `/v1`. */
  readonly openAiUnder?: readonly string[];
  /** The whole segments that name the API's version, mostly at the start. The routes leave it out and the template keeps it. */
  readonly versionPrefix?: RegExp;
  /** A last segment that any route may have. The routes leave it out and the template keeps it. */
  readonly suffix?: RegExp;
  /** Other ways to write a part of a path, each with the replacement that gives the way of the routes. */
  readonly spellings?: readonly (readonly [RegExp, string])[];
  /** A start of the path under which some hosts offer the same routes. The template leaves it out. */
  readonly mount?: RegExp;
  /** The start of the routes, which a gateway's path prefix may take the place of. */
  readonly basePath?: string;
  /** A path matches in any case, and the template has the route's. */
  readonly ignoreCase?: boolean;
  /**
   * What is kept of a path past the point where it leaves the routes. By default, the words that other routes have.
   * `masked` keeps nothing. `pairs` is for paths in which a type and a name take turns, and keeps known types and
   * what follows `providers`.
   */
  readonly unknownRoutes?: 'masked' | 'pairs';
  /** For an API whose paths do not say what is asked. */
  readonly operations?: {
    /** A span is named `{service}.{operation}`. */
    readonly service: string;
    /** The operations that `generated` lacks, in the form that `Operations` describes. */
    readonly list?: string;
    /** 1 where the host names the bucket. */
    readonly namesInHost?: number;
  };
}

export interface CatalogVendor extends Api, VendorTraits {
  readonly name: string;
  /** Hosts whose paths mean something else, such as a store where the whole path is a file's name. */
  readonly otherApis?: readonly (Api & VendorTraits)[];
  /** Its hosted MCP servers, with the routes that they have besides the usual ones. */
  readonly mcpServer?: Pick<Api, 'hosts' | 'routes'>;
  readonly webhook?: WebhookHeaders;
}

const NOT_TRAITS: Record<Exclude<keyof CatalogVendor, keyof VendorTraits>, true> = {
  name: true,
  hosts: true,
  generated: true,
  routes: true,
  openAiUnder: true,
  versionPrefix: true,
  suffix: true,
  spellings: true,
  mount: true,
  basePath: true,
  ignoreCase: true,
  unknownRoutes: true,
  operations: true,
  otherApis: true,
  mcpServer: true,
  webhook: true,
};

export function traitsOf(entry: CatalogVendor): VendorTraits {
  return Object.fromEntries(Object.entries(entry).filter(([field]) => !(field in NOT_TRAITS)));
}

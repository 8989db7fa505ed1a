import { warnOnce } from '../base/warn';
import { findCatalogHost } from './catalog-hosts';
import { findCatalogVendor } from './catalog-vendors';
import { traitsOf, type CatalogVendor } from './entry';
import type { CustomVendor } from './custom-vendor';
import { HostIndex, publicAddress } from './host-index';
import { MAX_HOST_LENGTH, parseHostRule, type HostRule } from './host-rule';
import { IgnoredHosts } from './ignored-hosts';
import { MCP_TRAITS } from './mcp';
import { Operations } from './operations';
import { PathTemplates, type PathPrefix } from './path-templates';
import { remoteVendors, type RemoteVendor } from './remote-vendors';
import type { VendorTraits } from './traits';

export interface Vendor extends VendorTraits {
  readonly name: string;
  readonly expectedStatuses: readonly number[];
  /** Set where the path does not say what is asked. */
  readonly operations?: Operations;
}

export interface Endpoint {
  readonly vendor: Vendor;
  /** The host, with a tenant's label masked. */
  readonly address: string;
  readonly template: string;
  /** The table, index or function that the URL names, where that is a kind of thing and not an id. It is private. */
  readonly kind?: string;
}

export interface CatalogOptions {
  readonly extraVendors?: readonly CustomVendor[];
  readonly ignoredHosts?: readonly HostRule[];
  readonly captureUnknownHosts?: boolean;
}

/** A vendor that has been called. */
interface Profile {
  readonly vendor: Vendor;
  readonly templates: PathTemplates;
}

/** What a host of the user's or the registry's stands for. */
interface Declared {
  readonly name: string;
  readonly entry: CatalogVendor | undefined;
  /** Unlike the other kinds, `mcp` holds only for the listed hosts, since a vendor's API is no MCP server. */
  readonly isMcp: boolean;
}

const MAX_UNKNOWN_HOSTS = 100;
const LOOPBACK =
  /^(?:(?:.*\.)?localhost|127(?:\.\d+){1,3}|0\.0\.0\.0|::1?|::ffff:(?:127\.|7f[\da-f]{2}:).*)$/;

/** Says which vendor and endpoint a call goes to. A host is lower-case, without brackets or a trailing dot. */
export class VendorCatalog {
  readonly #extraVendors: readonly CustomVendor[];
  readonly #ignored: IgnoredHosts | undefined;
  readonly #unknownHosts: Map<string, Profile> | undefined;
  /** By the API they speak, then by name: a user can give a catalog host another name. */
  readonly #profiles = new Map<CatalogVendor | undefined, Map<string, Profile>>();
  readonly #mcpProfiles = new Map<CatalogVendor | undefined, Map<string, Profile>>();
  #remote: readonly RemoteVendor[] | undefined;
  #rewriters = new Map<string, RemoteVendor>();
  /** The hosts that the user and the registry name, most trusted first. */
  #declared: HostIndex<Declared>[] = [];

  constructor({ extraVendors = [], ignoredHosts = [], captureUnknownHosts = false }: CatalogOptions = {}) {
    this.#extraVendors = extraVendors;
    this.#unknownHosts = captureUnknownHosts ? new Map() : undefined;
    this.#ignored = ignoredHosts.length > 0 ? new IgnoredHosts(ignoredHosts) : undefined;
  }

  /** Whether `ignoredHosts` covers the whole host. */
  ignores(host: string, port: number): boolean {
    return this.#ignored?.has(host, port, '') === true;
  }

  /** Undefined for a host that is ignored or is no vendor. The path is as sent, and may have a query. */
  identify(host: string, port: number, path: string): Endpoint | undefined {
    if (host.length > MAX_HOST_LENGTH || this.#ignored?.has(host, port, path)) return undefined;
    if (this.#remote !== remoteVendors()) this.#indexDeclaredHosts(remoteVendors());

    const known = findCatalogHost(host, port, path);
    for (const index of this.#declared) {
      const declared = index.find(host, port, path);
      if (declared === undefined) continue;
      // A catalog host keeps its routes and its masking under any name.
      const { name, entry, isMcp } = declared.value;
      const profile = this.#profile(name, known?.value ?? entry, isMcp);
      const address = publicAddress((known ?? declared).rule, host);
      const prefix = declared.rule.pathPrefix;
      return this.#endpoint(
        profile,
        host,
        address,
        path,
        prefix === undefined ? undefined : { text: prefix, ofGateway: !known },
      );
    }
    if (known !== undefined) {
      return this.#endpoint(
        this.#profile(known.value.name, known.value),
        host,
        publicAddress(known.rule, host),
        path,
      );
    }
    const unknown = this.#unknownHosts && captureUnknownHost(this.#unknownHosts, host);
    return unknown && this.#endpoint(unknown, host, unknown.vendor.name, path);
  }

  #endpoint(
    { vendor, templates }: Profile,
    host: string,
    address: string,
    path: string,
    prefix?: PathPrefix,
  ): Endpoint {
    const template = templates.template(path, prefix, this.#rewriters.get(vendor.name));
    return { vendor, address, template, kind: vendor.kindInUrl?.exec(host + path)?.[1] };
  }

  #profile(name: string, entry: CatalogVendor | undefined, isMcp = false): Profile {
    const profiles = isMcp ? this.#mcpProfiles : this.#profiles;
    let byName = profiles.get(entry);
    if (byName === undefined) profiles.set(entry, (byName = new Map()));
    let profile = byName.get(name);
    if (profile === undefined) {
      const options = this.#extraVendors.filter((vendor) => vendor.name === name);
      byName.set(name, (profile = createProfile(name, entry, options, isMcp)));
    }
    return profile;
  }

  #indexDeclaredHosts(remote: readonly RemoteVendor[]): void {
    this.#remote = remote;
    this.#rewriters = new Map(remote.filter(({ rewrite }) => rewrite).map((vendor) => [vendor.name, vendor]));
    const withRules = ({ name, hosts }: RemoteVendor): NamedHosts => ({
      name: findCatalogVendor(name)?.name ?? name,
      hosts: hosts.flatMap((host) => parseHostRule(host) ?? []),
    });
    const customers = remote.filter((vendor) => vendor.declaredByCustomer).map(withRules);
    const registry = remote.filter((vendor) => !vendor.declaredByCustomer).map(withRules);
    const local = this.#extraVendors;
    const news = customers.map((vendor) => withoutLocalHosts(vendor, local));

    this.#declared = [];
    for (const vendors of [[...news, ...local], registry]) {
      if (vendors.every(({ hosts }) => hosts.length === 0)) continue;
      const index = new HostIndex<Declared>();
      for (const { name, hosts } of vendors) {
        const isMcp = local.some((vendor) => vendor.name === name && vendor.kind === 'mcp');
        const entry = isMcp ? undefined : findCatalogVendor(name);
        for (const rule of hosts) index.add(rule, { name, entry, isMcp });
      }
      this.#declared.push(index);
    }
  }
}

type NamedHosts = Pick<CustomVendor, 'name' | 'hosts'>;

/** The dashboard repeats a local vendor by one bare host, which must not widen a rule with a port or a path. */
function withoutLocalHosts({ name, hosts }: NamedHosts, local: readonly NamedHosts[]): NamedHosts {
  const own = local.filter((vendor) => vendor.name === name).flatMap((vendor) => vendor.hosts);
  const others = hosts.filter(({ host }) => !own.some((rule) => rule.host === host));
  if (own.length > 0 && others.length > 0) {
    warnOnce(
      `the vendor "${name}" has the host ${own[0]!.host} in extraVendors and ${others[0]!.host} in Apidepth's dashboard; both are recorded`,
    );
  }
  return { name, hosts: others };
}

function createProfile(
  name: string,
  entry: CatalogVendor | undefined,
  options: readonly CustomVendor[],
  isMcp = false,
): Profile {
  const operations = entry?.operations && new Operations(entry);
  const expectedStatuses = options.flatMap((vendor) => vendor.expectedStatuses);
  const routes = options.flatMap((vendor) => vendor.routes);
  const kinds = options.flatMap(({ kind }) =>
    kind === 'mcp' ? [] : kind === 'graphql' ? 'graphql-anywhere' : (kind ?? []),
  );
  const traits = isMcp
    ? MCP_TRAITS
    : { ...(entry && traitsOf(entry)), bodies: [...kinds, ...(entry?.bodies ?? [])] };
  return {
    vendor: { ...traits, name, expectedStatuses, operations },
    templates: new PathTemplates(entry, routes),
  };
}

function captureUnknownHost(captured: Map<string, Profile>, host: string): Profile | undefined {
  let profile = captured.get(host);
  if (profile !== undefined || LOOPBACK.test(host) || !/^[\w.:-]+$/.test(host)) return profile;
  if (captured.size >= MAX_UNKNOWN_HOSTS) {
    warnOnce(
      `captureUnknownHosts has reached its limit of ${MAX_UNKNOWN_HOSTS} hosts and records no further ones. Group hosts with extraVendors, or leave some out with ignoredHosts.`,
    );
    return undefined;
  }
  // A copy, because the host may be a slice that keeps a whole URL alive.
  const name = Buffer.from(host).toString();
  captured.set(name, (profile = createProfile(name, undefined, [])));
  return profile;
}

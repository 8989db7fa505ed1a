import FindMyWay from 'find-my-way';
import { routesOf } from '../src/vendors/catalog-routes';
import { findCatalogVendor } from '../src/vendors/catalog-vendors';
import { VendorCatalog } from '../src/vendors/catalog';
import { median } from './calls';

export interface RouteLookupTimings {
  /** The routes that both accept. */
  readonly routes: number;
  /** Nanoseconds a lookup, the median of the rounds. Ours also finds the vendor by its host. */
  readonly oursNs: number;
  readonly findMyWayNs: number;
}

const ROUNDS = 41;
const PASSES = 20;
const VALUES = ['octocat', 'hello-world', '1347', '6dcb09b5b5'];

/** Times a template lookup in GitHub's table against find-my-way, in alternating rounds. */
export function measureRouteLookup(): RouteLookupTimings {
  const catalog = new VendorCatalog();
  const router = FindMyWay();
  const paths: string[] = [];
  // find-my-way has no parameter that spans segments in the middle of a path, so a span gets one segment.
  for (const route of routesOf(findCatalogVendor('github')!)) {
    const fill = (value: (index: number) => string): string => {
      let index = 0;
      return route.replace(/\{[^}]*\}/g, () => value(index++));
    };
    const pattern = fill((index) => `:p${index}`);
    if (router.hasRoute({ method: 'GET', url: pattern })) continue;
    router.on('GET', pattern, () => {});
    paths.push(fill((index) => VALUES[index % VALUES.length]!));
  }

  const subjects = [
    (path: string) => catalog.identify('api.github.com', 443, path),
    (path: string) => router.find('GET', path),
  ];
  const rounds = subjects.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, find] of subjects.entries()) {
      const start = process.hrtime.bigint();
      for (let pass = 0; pass < PASSES; pass++) {
        for (const path of paths) if (!find(path)) throw new Error(`${path} was not found`);
      }
      rounds[index]!.push(Number(process.hrtime.bigint() - start) / PASSES / paths.length);
    }
  }
  const [oursNs, findMyWayNs] = rounds.map(median);
  return { routes: paths.length, oursNs: oursNs!, findMyWayNs: findMyWayNs! };
}

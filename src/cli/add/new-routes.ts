// A user's route wins over the catalog's. One that the catalog has under other names would rename its series.
import { parseRoute } from '../../config/route-syntax';
import { routeSourceOf, routesOf } from '../../vendors/catalog-routes';
import { apisOf } from '../../vendors/catalog-vendors';
import type { CatalogVendor } from '../../vendors/entry';
import { PathTemplates } from '../../vendors/path-templates';
import { RouteTree } from '../../vendors/route-tree';

const sampleOf = (route: string): string => route.replace(/\{[^{}]*\}/g, '12345');
const shapeOf = (template: string): string =>
  template.replace(/\{[^{}]*\}|(?<=\/):[\w-]+/g, ':').replace(/\/$/, '');

/** Those of a spec's routes that change no template of the catalog's vendor. */
export function routesNewTo(vendor: CatalogVendor, routes: readonly string[]): string[] {
  const apis = apisOf(vendor);
  const knowers = apis.map((api) => ({
    tree: new RouteTree(routeSourceOf(api)),
    templates: new PathTemplates(api, []),
  }));
  const isKnown = (route: string): boolean =>
    knowers.some(
      ({ tree, templates }) =>
        tree.match(sampleOf(route)) !== undefined ||
        shapeOf(templates.template(sampleOf(route))) === shapeOf(route),
    );
  const unknown = routes.filter((route) => !isKnown(route));

  // `/things/{id}` would also take the calls to the catalog's `/things/search`.
  const added = new RouteTree(unknown.flatMap((route) => parseRoute(route) ?? []));
  const takers = new Set(apis.flatMap(routesOf).map((route) => added.match(sampleOf(route))));
  return unknown.filter((route) => !takers.has(added.match(sampleOf(route)) ?? route));
}

import { expandRoutes } from './choices';
import openAiRoutes from './data/openai.routes';
import type { CatalogVendor } from './entry';
import { branchOfText, branchOfRoute } from './route-text';
import type { RouteSource } from './route-tree';

/** The vendor's generated routes, then those in its entry. */
export function routeSourceOf(vendor: CatalogVendor): RouteSource {
  const { generated = [], routes = '', openAiUnder = [], ignoreCase } = vendor;
  const texts = generated.map((file) => file.routes ?? '');
  const written = expandRoutes(routes);
  const openAi = openAiUnder.length > 0 ? openAiRoutes.routes : '';
  return {
    branches: [
      ...texts.map((text) => branchOfText(text)),
      ...written.map(branchOfRoute),
      ...openAiUnder.map((base) => branchOfText(openAi, base, '/v1')),
    ],
    text: () => [...texts, ...written, ...openAiUnder, openAi].join('\n'),
    ignoreCase,
  };
}

/** Every route of the vendor, read whole. */
export function routesOf(vendor: CatalogVendor): string[] {
  const routes: string[] = [];
  const branches = routeSourceOf(vendor).branches;
  for (const { route, ends, next } of branches) {
    if (ends) routes.push(route);
    branches.push(...(next?.() ?? []));
  }
  return routes;
}

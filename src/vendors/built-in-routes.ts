import { expandChoices } from './built-in-vendors';
import type { BuiltInVendor } from './built-in/entry';
import { GENERATED_TABLES } from './tables';

/** The vendor's generated table, then the routes in its entry. */
export function routesOf({ name, routes = '', openAiUnder = [] }: BuiltInVendor): string[] {
  return [
    ...generatedRoutes(name),
    ...routes.split(/\s+/).flatMap((route) => (route === '' ? [] : expandChoices(route))),
    ...openAiUnder.flatMap((base) => generatedRoutes('openai').map((route) => route.replace('/v1', base))),
  ];
}

function generatedRoutes(name: string): string[] {
  return GENERATED_TABLES.get(name)?.().routes.trim().split('\n') ?? [];
}

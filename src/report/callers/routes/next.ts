import { type Framework, NO_ROUTE } from './framework';

const REQUEST_META = Symbol.for('NextInternalRequestMeta');

interface NextRequest {
  readonly [REQUEST_META]?: { readonly match?: { readonly definition?: { readonly pathname?: string } } };
}

export const next: Framework = {
  routeOf(request) {
    const meta = (request as NextRequest)[REQUEST_META];
    if (!meta) return undefined;
    const pathname = meta.match?.definition?.pathname ?? NO_ROUTE;
    return pathname.replace(/\[\[?\.\.\.([^\]]+)\]\]?/g, '*$1').replace(/\[([^\]]+)\]/g, ':$1');
  },
};

import type { CatalogVendor } from '../entry';
import fromSource from './supabase.routes';

export const supabase: CatalogVendor = {
  name: 'supabase',
  generated: [fromSource],
  hosts: ['*(|.storage).supabase.(co|in)'],
  unknownRoutes: 'masked',
  otherApis: [
    { hosts: ['*.functions.supabase.co'], routes: '/{function}(|/{path+})', kindInUrl: /\/([^/?]+)/ },
  ],
  bodies: ['graphql'],
  quotaScope: ['tenant', 'route'],
  kindInUrl:
    /\/(?:(?:rest|functions)\/v1|storage\/v1\/object(?:\/(?:list(?:-v2)?|public|authenticated|sign|info|upload\/sign))*)\/((?:rpc\/)?[^/?]+)/,
  reads: { template: /\/object\/list(?:-v2)?\/:bucket$|\/vector\/(?:Get|List|Query)\w+$/ },
  longPolls: [{ method: 'GET', template: /^\/realtime\/v1\/longpoll$/ }],
  requestIdHeaders: ['sb-request-id'],
  mcpServer: { hosts: ['mcp.supabase.com'] },
};

import type { CatalogVendor } from '../entry';
import fromSource from './shopify.routes';

export const shopify: CatalogVendor = {
  name: 'shopify',
  generated: [fromSource],
  hosts: ['*.myshopify.com'],
  versionPrefix: /^(?:(?:\/admin)?\/api\/(?:20\d\d-(?:01|04|07|10)|unstable)|\/admin)(?=\/)/,
  routes: '/graphql.json /oauth/(access_token|access_scopes.json)',
  dialect: {
    requests: [{ header: 'x-shopify-shop-api-call-limit', pattern: /^\s*(?<used>[^/]*)\/(?<limit>.*)/ }],
    throttling: { status: 430 },
    deprecation: { header: 'x-shopify-api-deprecated-reason', pattern: /\S/ },
  },
  bodies: ['graphql'],
  quotaScope: ['credential', 'tenant'],
  webhook: { signature: ['x-shopify-hmac-sha256'], event: 'x-shopify-topic' },
  mcpServer: { hosts: ['*.myshopify.com/api/mcp'], routes: '/api/mcp' },
};

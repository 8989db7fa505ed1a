import type { CatalogVendor } from '../entry';
import fromSource from './square.routes';

export const square: CatalogVendor = {
  name: 'square',
  generated: [fromSource],
  hosts: ['connect.(squareup|squareupsandbox).com'],
  reads: { template: /\/(?:search(?:-catalog-items)?|(?:batch|bulk)-retrieve)$/ },
  webhook: { signature: ['x-square-hmacsha256-signature', 'x-square-signature'] },
  mcpServer: { hosts: ['mcp.squareup.com'] },
};

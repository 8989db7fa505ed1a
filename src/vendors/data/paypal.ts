import type { CatalogVendor } from '../entry';
import fromSource from './paypal.routes';

export const paypal: CatalogVendor = {
  name: 'paypal',
  generated: [fromSource],
  hosts: ['(api|api-m|api-3t)(|.sandbox).paypal.com'],
  routes: '/nvp /2.0',
  requestIdHeaders: ['paypal-debug-id'],
  webhook: { signature: ['paypal-transmission-sig'] },
  mcpServer: { hosts: ['mcp(|.sandbox).paypal.com'], routes: '/http' },
};

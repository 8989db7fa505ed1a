import type { CatalogVendor } from '../entry';
import fromSource from './telegram.routes';

export const telegram: CatalogVendor = {
  name: 'telegram',
  generated: [fromSource],
  hosts: ['api.telegram.org'],
  routes: '/file/bot{token}/{+}',
  dialect: { requests: [] },
  bodies: ['telegram'],
  quotaScope: [/\/bot([^/]+)/],
  reads: { template: /\/get(?!Updates$)\w+$/ },
  writesByGet: true,
  longPolls: [{ template: /\/getUpdates$/i }],
  webhook: { signature: ['x-telegram-bot-api-secret-token'] },
};

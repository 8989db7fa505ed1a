import type { CatalogVendor } from '../../entry';
import { GOOGLE, shared } from './shared';
import fromSource from './google-calendar.routes';

export const googleCalendar: CatalogVendor = {
  ...GOOGLE,
  name: 'google-calendar',
  generated: [fromSource],
  hosts: [shared('calendar')],
  routes: '/batch/calendar/v3',
  reads: { template: /\/freeBusy$/ },
  mcpServer: { hosts: ['calendarmcp.googleapis.com'], routes: '/mcp/v1' },
};

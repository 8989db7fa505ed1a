import type { CatalogVendor } from '../entry';
import fromSource from './twilio.routes';

const TWILIO_PRODUCTS = `accounts|api|bulkexports|chat|content|conversations|events|flex-api|frontline-api|iam|
  insights|intelligence|ip-messaging|knowledge|lookups|marketplace|memory|messaging|monitor|notify|numbers|oauth|
  preview|preview-iam|pricing|proxy|routes|serverless|studio|supersim|sync|taskrouter|trunking|trusthub|verify|
  video|voice|webhooks|wireless`;

export const twilio: CatalogVendor = {
  name: 'twilio',
  generated: [fromSource],
  hosts: [`(${TWILIO_PRODUCTS}).twilio.com`, '(?|?.?).(us1|us2|ie1|de1|au1|jp1|sg1|br1).twilio.com'],
  routes: '/2010-04-01/Accounts/{}/(Recordings/{}(|.mp3|.wav)|Messages/{}/Media/{})',
  dialect: { requests: [], serverTime: { header: 'twilio-request-duration', unit: 's' } },
  quotaScope: ['credential'],
  requestIdHeaders: ['twilio-request-id'],
  webhook: { signature: ['x-twilio-signature'] },
  mcpServer: { hosts: ['mcp.twilio.com'], routes: '/docs' },
};

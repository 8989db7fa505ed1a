import { quotaHeaders } from '../dialect';
import type { CatalogVendor } from '../entry';
import fromSource from './discord.routes';

export const discord: CatalogVendor = {
  name: 'discord',
  generated: [fromSource],
  hosts: ['(|ptb.|canary.)(discord|discordapp).com'],
  versionPrefix: /^\/api(?:\/v\d\d?)?(?=\/)/,
  dialect: {
    requests: [quotaHeaders('x-ratelimit-*', 'x-ratelimit-reset-after')],
    bucket: 'x-ratelimit-bucket',
  },
  quotaScope: [
    'credential',
    'route',
    /\/((?:channels|guilds)\/[^/?]+|(?:webhooks|interactions)\/[^/?]+(?:\/[^/?]+)?)/,
  ],
  webhook: { signature: ['x-signature-ed25519'] },
};

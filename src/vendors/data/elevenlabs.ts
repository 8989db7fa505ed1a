import type { CatalogVendor } from '../entry';
import fromSource from './elevenlabs.routes';

export const elevenlabs: CatalogVendor = {
  name: 'elevenlabs',
  generated: [fromSource],
  hosts: ['api(|.us|.?.residency).elevenlabs.io'],
  routes: `
      /v1/text-to-speech/{}/(stream-input|multi-stream-input) /v1/speech-to-text/realtime /v1/convai/conversation`,
  bodies: ['ai-error'],
  quotaScope: ['credential'],
  requestIdHeaders: ['request-id', 'x-trace-id'],
  webhook: { signature: ['elevenlabs-signature'] },
  mcpServer: { hosts: ['api(|.us).elevenlabs.io/v1/mcp'], routes: '/v1/mcp' },
};

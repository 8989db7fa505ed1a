import type { CatalogVendor } from '../entry';
import fromSource from './gemini.routes';
import googleVertex from './google/google-vertex.routes';

export const gemini: CatalogVendor = {
  name: 'gemini',
  hosts: [
    'generativelanguage.googleapis.com',
    '(|?-)aiplatform.googleapis.com',
    'aiplatform.(us|eu).rep.googleapis.com',
  ],
  generated: [fromSource, googleVertex],
  versionPrefix: /^(?:\/upload|\/download)?\/v1(?:(?:alpha|beta)\d?)?(?=\/)/,
  bodies: ['gemini', 'openai', 'anthropic'],
  ai: {
    provider: (host) => (host.includes('aiplatform') ? 'gcp.vertex_ai' : 'gcp.gemini'),
    priceList: 'google',
  },
  quotaScope: ['credential', 'model'],
  kindInUrl: /\/(?:models|tunedModels|endpoints)\/([^/?:]+):/,
  reads: { template: /:countTokens$/ },
  longPolls: [{ template: /(?::wait|\/WaitOperation)$/ }],
  mcpServer: { hosts: ['(|?-)aiplatform.googleapis.com/mcp'], routes: '/mcp/{toolset}' },
};

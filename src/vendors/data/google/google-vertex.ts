import type { CatalogVendor } from '../../entry';
import { GOOGLE, VERSION } from './shared';
import fromSource from './google-vertex.routes';

export const googleVertex: CatalogVendor = {
  ...GOOGLE,
  name: 'google-vertex',
  generated: [fromSource],
  // The `aiplatform` hosts are `gemini`.
  hosts: ['*.prediction.vertexai.goog'],
  versionPrefix: VERSION,
  bodies: ['gemini', 'openai', 'google-error'],
  ai: { provider: 'gcp.vertex_ai' },
  namesDeployments: true,
  quotaScope: ['tenant'],
  kindInUrl: /\/endpoints\/([^/?:]+)/,
  longPolls: [{ template: /(?::wait|\/WaitOperation)$/ }],
};

import type { CatalogVendor } from '../../entry';
import { AWS, regional, actions } from './shared';
import fromSource from './aws-secrets-manager.routes';

export const awsSecretsManager: CatalogVendor = {
  ...AWS,
  name: 'aws-secrets-manager',
  generated: [fromSource],
  ...actions('SecretsManager', regional('secretsmanager')),
};

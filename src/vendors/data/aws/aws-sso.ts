import type { CatalogVendor } from '../../entry';
import { AWS, regional } from './shared';
import fromSource from './aws-sso.routes';

export const awsSso: CatalogVendor = {
  ...AWS,
  name: 'aws-sso',
  generated: [fromSource],
  hosts: regional('portal.sso', 'oidc'),
};

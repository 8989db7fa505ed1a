import type { CatalogVendor } from '../../entry';
import { AWS, regional, actions } from './shared';
import fromSource from './aws-cognito.routes';
import awsCognitoIdentity from './aws-cognito-identity.routes';

export const awsCognito: CatalogVendor = {
  ...AWS,
  name: 'aws-cognito',
  generated: [fromSource],
  ...actions(
    'CognitoIdentityProvider',
    regional('cognito-idp'),
    '/{pool}/.well-known/(jwks.json|openid-configuration)',
  ),
  otherApis: [
    {
      ...actions(
        'CognitoIdentity',
        [...regional('cognito-identity'), 'cognito-identity.amazonaws.com'],
        '/.well-known/(jwks_uri|openid-configuration)',
      ),
      generated: [awsCognitoIdentity],
    },
  ],
};

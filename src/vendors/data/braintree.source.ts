import { withoutGluedQuery } from '../../../scripts/vendors/layouts';

export default {
  packages: {
    'braintree@3.40.0': {
      files: /^lib\/braintree\/\w+_gateway\.js$/,
      call: /(?=`\$\{this\.(?:gateway\.)?config\.baseMerchantPath\(\)\}\/[a-z])/g,
      base: '/merchants/{}',
      expand: (path: string) => withoutGluedQuery(path.replace(/^[^}]*\}/, '')),
    },
  },
  written: `
  /merchants/{}/(customers|subscriptions|transactions)/advanced_search
  /merchants/{}/merchant_accounts(|/create_for_currency|/create_via_api|/{}/update_via_api) /merchants/create_via_api
  /merchants/{}/payment_methods/all/(expired|expiring) /oauth/(access_tokens|revoke_access_token)
  /merchants/{}/transactions/{}/(hold_in_escrow|release_from_escrow|settle|settlement_confirm|settlement_decline)
  /merchants/{}/processing/apple_pay/(registered_domains|unregister_domain|validate_domains) /graphql`,
};

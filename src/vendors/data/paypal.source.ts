export default {
  packages: {
    '@paypal/paypal-server-sdk@2.5.0': {
      files: /^src\/controllers\/.*\.ts$/,
      call: /appendTemplatePath|createRequest\(\s*'\w+',/g,
    },
  },
  written: `
  /v1/oauth2/token(|/terminate) /v1/identity/(generate-token|oauth2/userinfo|openidconnect/(userinfo|tokenservice))
  /v1/notifications/(verify-webhook-signature|simulate-event|webhooks-event-types|webhooks/{}/event-types)
  /v1/notifications/(webhooks|webhooks-events|webhooks-lookup)(|/{}) /v1/notifications/webhooks-events/{}/resend
  /v1/payments/(payouts|payouts-item|payment|referenced-payouts|referenced-payouts-items)(|/{})
  /v1/payments/(payment/{}/execute|payouts-item/{}/cancel|refund/{}|(sale|capture)/{}(|/refund))
  /v1/payments/(authorization/{}(|/capture|/void|/reauthorize)|orders/{}(|/authorize|/capture|/do-void))
  /v1/payments/(billing-plans|billing-agreements)(|/{}) /v1/payment-experience/web-profiles(|/{})
  /v1/payments/billing-agreements/{}/(agreement-execute|bill-balance|cancel|re-activate|set-balance|suspend|transactions)
  /v1/billing-agreements/(agreement-tokens|agreements)(|/{}) /v1/billing-agreements/agreements/{}/cancel
  /v1/customer/partners/{}/merchant-integrations(|/credentials|/{}) /(v1|v2)/customer/partner-referrals(|/{})
  /v1/(catalogs/products|customer/disputes|shipping/trackers|vault/credit-cards)(|/{}) /v1/shipping/trackers-batch
  /v1/customer/disputes/{}/(accept-claim|accept-offer|acknowledge-return-item|adjudicate|appeal|deny-offer|escalate)
  /v1/customer/disputes/{}/(make-offer|provide-evidence|provide-supporting-info|require-evidence|send-message)
  /v1/risk/transaction-contexts/{}/{} /v2/payments/find-eligible-methods
  /v2/invoicing/(generate-next-invoice-number|search-invoices|templates|templates/{})
  /v2/invoicing/invoices(|/{}|/{}/(send|remind|cancel|generate-qr-code|(payments|refunds)(|/{})))`,
};

// Written by `npm run vendors:update`; do not edit.
// Source: @paypal/paypal-server-sdk@2.5.0
export const routes: string = `
/v1/billing/plans
/v1/billing/plans/{}
/v1/billing/plans/{}/activate
/v1/billing/plans/{}/deactivate
/v1/billing/plans/{}/update-pricing-schemes
/v1/billing/subscriptions
/v1/billing/subscriptions/{}
/v1/billing/subscriptions/{}/activate
/v1/billing/subscriptions/{}/cancel
/v1/billing/subscriptions/{}/capture
/v1/billing/subscriptions/{}/revise
/v1/billing/subscriptions/{}/suspend
/v1/billing/subscriptions/{}/transactions
/v1/oauth2/token
/v1/reporting/balances
/v1/reporting/transactions
/v2/checkout/orders
/v2/checkout/orders/{}
/v2/checkout/orders/{}/authorize
/v2/checkout/orders/{}/capture
/v2/checkout/orders/{}/confirm-payment-source
/v2/checkout/orders/{}/track
/v2/checkout/orders/{}/trackers/{}
/v2/payments/authorizations/{}
/v2/payments/authorizations/{}/capture
/v2/payments/authorizations/{}/reauthorize
/v2/payments/authorizations/{}/void
/v2/payments/captures/{}
/v2/payments/captures/{}/refund
/v2/payments/refunds/{}
/v3/vault/payment-tokens
/v3/vault/payment-tokens/{}
/v3/vault/setup-tokens
/v3/vault/setup-tokens/{}
`;

export default {
  written: `
  /v3/mail/(send|batch|batch/{}) /v3/(scopes|stats|categories|validations/email)
  /v3/suppression/(bounces|blocks|invalid_emails|spam_reports|unsubscribes)(|/{})
  /v3/asm/(groups|groups/{}|groups/{}/suppressions|groups/{}/suppressions/{}|suppressions|suppressions/{})
  /v3/asm/suppressions/global(|/{}) /v3/templates/{}/versions(|/{}|/{}/activate)
  /v3/(templates|api_keys|subusers|teammates|messages|senders|verified_senders|ips|alerts|designs)(|/{})
  /v3/marketing/(contacts|lists|segments|singlesends|senders|field_definitions)(|/{})
  /v3/marketing/contacts/(search|search/emails|count|batch|(imports|exports)(|/{}))
  /v3/marketing/(lists/{}/contacts|singlesends/{}/schedule) /v3/whitelabel/(domains|links)(|/{}|/{}/validate)
  /v3/user/(profile|account|credits|scheduled_sends|scheduled_sends/{}|webhooks/(event|parse)/settings)`,
};

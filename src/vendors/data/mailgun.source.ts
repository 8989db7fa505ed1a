export default {
  written: `
  /v3/{}/(messages|messages.mime|events|stats/total) /v3/{}/templates/{}/versions(|/{})
  /v3/{}/(bounces|unsubscribes|complaints|whitelists|tags|templates)(|/{})
  /(v3|v4)/domains(|/{}|/{}/verify) /v3/domains/{}/(webhooks|credentials|messages|tracking)(|/{})
  /v3/(routes|ips|lists)(|/{}) /v3/lists/(pages|{}/members|{}/members.json|{}/members/pages|{}/members/{})
  /v4/address/validate(|/bulk|/bulk/{}) /v1/analytics/(metrics|logs)`,
};

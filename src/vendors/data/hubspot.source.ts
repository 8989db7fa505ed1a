/** The standard objects that the SDK lacks. A custom object's name is masked. */
const OBJECTS =
  `appointments|carts|commerce_payments|contracts|courses|discounts|fees|listings|orders|partner_clients|
  partner_services|projects|services|subscriptions|users|0-3|0-162|0-410|0-420`.replace(/\s/g, '');

const BATCH = 'batch/(archive|create|read|update|upsert)';

/** The routes have no version: see the vendor's entry. */
const CURRENT = `
  /oauth/token/(introspect|revoke) /account-info/(details|api-usage/daily(|/private-apps))
  /account-info/activity/(audit-logs|login|security) /collector/graphql
  /communication-preferences/(links/generate|statuses/{}(|/unsubscribe-all))
  /communication-preferences/statuses/batch/(read|write|unsubscribe-all|unsubscribe-all/read)
  /crm/objects/(${OBJECTS})(|/{}|/search|/${BATCH}) /crm/objects/({}|0-3)/(merge|gdpr-delete)
  /(deal-splits|crm/objects/deals/splits)/batch/(read|upsert) /crm/objects/{}/{}/associations/{}/{}/{}
  /crm/object-library/enablement(|/{}) /crm/property-validations/{}(|/{}|/{}/rule-type/{}) /crm/lists/all
  /crm/limits/(records|pipelines|custom-properties|calculated-properties|custom-object-types|associations/labels)
  /crm/limits/associations/records/(from|{}/to|{}/{}) /crm/schemas(|/{})
  /crm/extensions/calling/(transcripts|transcripts/{}) /crm/extensions/cards/(sample-response|{}|{}/{})
  /automation/flows(|/{}|/batch/read|/email-campaigns) /automation/workflow-id-mappings/batch/read
  /automation/sequences(|/{}|/enrollments|/enrollments/contact/{}) /automation/actions/{}/{}/requires-object
  /conversations/conversations/(actors/batch/read|actors/{}|(channel-accounts|channels|inboxes|threads)(|/{}))
  /conversations/conversations/threads/{}/(assignee|messages|messages/{}|messages/{}/original-content)
  /conversations/custom-channels(|/{}|/{}/(channel-accounts|messages)(|/{})|/{}/channel-account-staging-tokens/{})
  /events/event-definitions(|/{}|/{}/property|/{}/property/{}) /events/event-occurrences(|/event-types)
  /marketing/campaigns(|/{}|/batch/(archive|create|read|update)|/{}/assets/{}|/{}/assets/{}/{})
  /marketing/campaigns/{}/((budget|spend)(|/{})|budget/totals|reports/(metrics|revenue|contacts/{}))
  /marketing/email(|-campaigns)/single-send /scheduler/meetings/(calendar|meeting-links)
  /scheduler/meetings/meeting-links/book(|/{}|/availability-page/{})
  /settings/currencies/(codes|company-currency|central-fx-rates/(add-currency|information|unsupported-currencies))
  /settings/currencies/exchange-rates(|/{}|/current|/update-visibility|/batch/(create|read|update))
  /settings/teams(|/{}|/{}/members|/{}/members/{}) /tax-rates/tax-rates(|/{}) /business-units/public/business-units/user/{}
  /cms/blog-settings/settings(|/{}|/{}/revisions|/{}/revisions/{}) /cms/url-mappings/url-mappings(|/{})
  /media-bridge/events/(attention-span|media-played|media-played-percent) /meta/network-origins/ip-ranges(|/simple)
  /media-bridge/{}/(settings|settings/(register|event-visibility|oembed-domains|object-definitions)|schemas|schemas/{})
  /media-bridge/{}/(properties/{}(|/{}|/groups|/groups/{}|/batch/(archive|create|read))|schemas/{}/associations(|/{}))
  /media-bridge/({}/settings/(oembed-domains|object-definitions)/{}|objects/{}(|/{}))
  /feature-flags/{}/flags/(all|{}|{}/portals|{}/portals/{}|{}/portals/batch/(delete|upsert))
  /data-studio/data-source(|/{}|/{}/data-push) /integrators/timeline/(events/batch|types/projects)
  /app-webhooks/{}/(settings|subscriptions|subscriptions/{}|subscriptions/batch/update)
  /webhooks-journal/(journal|journal-local)/(earliest|latest|offset/{}/next|status/{}|batch/read)
  /webhooks-journal/(journal|journal-local)/batch/((earliest|latest)/{}|{}/next/{})
  /webhooks-journal/(snapshots/crm|subscriptions(|/{}|/filters|/filters/{}|/filters/subscription/{}|/portals/{}))
  /appinstalls/external-install`;

const LEGACY = `
  /contacts/contact(|/batch|/(vid|merge-vids)/{}|/(email|vid|utk)/{}/profile|/createOrUpdate/email/{})
  /contacts/contact/(vids|emails|utks)/batch /contacts/(search/query|contacts/statistics)
  /contacts/lists(|/batch|/static|/dynamic|/{}|/{}/(add|remove|refresh|contacts/all|contacts/recent))
  /contacts/lists/(all/contacts/(all|recent)|recently_updated/contacts/recent)
  /(contacts|companies|deals)/(properties|groups)(|/{}|/named/{})
  /properties/(contacts|companies|deals)/(properties|groups)(|/named/{})
  /companies/companies(|/paged|/recent/(created|modified)|/domain/{}|/{}|/{}/(contacts|contacts/{}|vids))
  /companies/domains/{}/companies /(companies|deals)/batch-async/update
  /deals/deal(|/paged|/recent/(created|modified)|/associated/{}/{}|/associated/{}/{}/paged|/{}|/{}/associations/{})
  /deals/pipelines(|/{}) /crm-pipelines/pipelines/{}(|/{}) /owners/owners(|/{})
  /crm-associations/associations(|/create-batch|/delete|/delete-batch|/{}/{}/{})
  /crm-objects/objects/(tickets|products|line_items)(|/paged|/{}|/batch-(create|read|update|delete))
  /engagements/engagements(|/paged|/recent/modified|/associated/{}/{}/paged|/{}|/{}/associations/{}/{})
  /forms/(forms|forms/{}|fields/{}|fields/{}/{}) /form-integrations/submissions/forms/{} /uploads/form/{}/{}
  /submissions/integration(|/secure)/submit/{}/{} /automation/workflows(|/{}|/{}/enrollments/contacts/{})
  /email/public/(events|campaigns|campaigns/{}|subscriptions|subscriptions/timeline|subscriptions/{}|singleEmail/send)
  /content/api/(blogs|blog-posts|pages|topics)(|/{}) /blogs/topics(|/{}) /filemanager/api/files(|/upload|/{})
  /integrations/(me|limit/daily|{}/timeline/event)`;

export default {
  packages: {
    '@hubspot/api-client@14.0.1': {
      generator: 'openapi-generator',
      files: /^lib\/codegen\/.*Api\.js$/,
      spanning: /^path$/,
      // The dated versions have the same routes, with the version in another place.
      expand: (path: string) => path.replace(/\/v\d(?=\/|$)/, ''),
    },
  },
  written: CURRENT + LEGACY,
};

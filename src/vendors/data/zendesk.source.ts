import { MARKED_PATH, markedPath, reader } from '../../../scripts/vendors/layouts';
import type { PackageText } from '../../../scripts/vendors/package-text';

const ZENDESK_BASES: Record<string, string> = {
  helpcenter: '/api/v2/help_center',
  services: '/api/services/jira',
  voice: '/api/v2/channels/voice',
};

const ZENDESK_CALL =
  /this\.(?:get|getAll|post|put|patch|delete|requestAll|requestUpload)\((?:"[A-Z]+",)?\[([^\]]*)\]/g;

/** One class a resource, whose constructor names the product. A call gives its path as an array of segments. */
function readZendesk(text: PackageText): string[] {
  const routes = reader({
    files: /^dist\/index\.js$/,
    call: MARKED_PATH,
    rewrite: (code) =>
      code
        .split('=class extends ')
        .map((resource) => {
          const base = ZENDESK_BASES[/super\(\w+,[\w$]+\.(\w+)\)/.exec(resource)?.[1] ?? ''] ?? '/api/v2';
          return resource.replace(ZENDESK_CALL, (_, segments: string) => markedPath(`"${base}",${segments}`));
        })
        .join(''),
    // After these, the last element is the query.
    expand: (path) =>
      path.replace(/(?<=\/(?:search|autocomplete|execute|ccd|open|solved|\{\}\/requests))\/\{\}$/, ''),
  })(text);
  return routes.flatMap((route) => [route, `${route}.json`]);
}

const SUPPORT = `
  /(tickets|users|organizations|groups|requests|macros|views|triggers|automations|brands|webhooks|targets)(|/{})
  /(ticket_fields|ticket_forms|user_fields|organization_fields|job_statuses|uploads|attachments|bookmarks)(|/{})
  /(custom_statuses|custom_roles|deleted_tickets|deleted_users|recipient_addresses|trigger_categories)(|/{})
  /(audit_logs|satisfaction_reasons|sharing_agreements|skips|target_failures|workspaces|queues|tags)(|/{})
  /(organization_subscriptions|organization_merges|resource_collections|deletion_schedules|email_notifications)(|/{})
  /(group_memberships|organization_memberships|suspended_tickets|satisfaction_ratings|sessions|locales)(|/{})
  /(tickets|users|organizations|groups|views|tags|activities|deleted_users|satisfaction_ratings|ticket_fields)/count
  /(tickets|users|organizations|views|ticket_forms|job_statuses|group_memberships|organization_memberships)/show_many
  /(tickets|users|organizations|group_memberships|organization_memberships)/(create_many|destroy_many)
  /(tickets|users|organizations|macros|views|triggers|automations)/(update_many|destroy_many)
  /(deleted_tickets|suspended_tickets|workspaces)/destroy_many /deleted_tickets/(restore_many|{}/restore)
  /(macros|views|triggers|automations)/(active|search) /(macros|views|triggers|queues|workspaces)/definitions
  /(ticket_fields|ticket_forms|user_fields|organization_fields|workspaces|triggers)/reorder
  /(users|organizations)/(search|autocomplete|create_or_update|me) /(problems|autocomplete/tags|problems/autocomplete)
  /tickets/(recent|mark_many_as_spam) /ticket_audits /custom_status/default /comment_redactions/{}
  /tickets/{}/(comments|comments/count|audits|audits/count|audits/{}|audits/{}/make_private|metrics|tags|merge)
  /tickets/{}/(collaborators|followers|email_ccs|incidents|related|mark_as_spam|skips|satisfaction_rating)
  /tickets/{}/(comments/{}/(redact|make_private|attachments/{}/redact)|macros/{}/apply|conversation_log)
  /tickets/{}/side_conversations(|/{}|/{}/reply|/{}/events) /imports/tickets(|/create_many)
  /users/(create_or_update_many|logout_many|request_create|me/(logout|merge|session|session/renew|settings))
  /users/{}/(identities|organizations|groups|tickets/(requested|assigned|ccd|followed))(|/count)
  /users/{}/(related|merge|tags|skips|requests|password|password/requirements|compliance_deletion_statuses)
  /users/{}/(sessions|group_memberships|organization_memberships|organization_subscriptions|events|profiles)(|/{})
  /users/{}/(group_memberships|organization_memberships|organizations)/{}/make_default
  /(users|end_users)/{}/identities(|/{}|/{}/(make_primary|verify|request_verification)) /end_users/{}
  /(organizations|views|groups)/{}/(tickets|users)(|/count) /groups/(assignable|{}/memberships(|/assignable))
  /organizations/{}/(related|tags|requests|merge|merges|subscriptions|organization_memberships)
  /(ticket_fields|user_fields)/{}/options(|/{}) /ticket_forms/{}/clone /recipient_addresses/{}/verify
  /macros/(actions|categories|new|attachments|attachments/{}|{}/apply|{}/attachments)
  /views/(compact|count_many|preview|preview/count|{}/(count|execute|export)) /triggers/{}/revisions(|/{})
  /requests/(search|open|solved|ccd|{}/comments|{}/comments/{}) /search(|/count|/export)
  /suspended_tickets/(recover_many|export|attachments|{}/recover) /locales/(agent|current|public|detect_best_locale)
  /incremental/(tickets|users|organizations|ticket_events|ticket_metric_events)(|/cursor|/sample)
  /webhooks/(test|{}/(signing_secret|invocations|invocations/{}/attempts)) /(slas|group_slas)/policies(|/{}|/definitions|/reorder)
  /business_hours/schedules(|/{}|/{}/workweek|/{}/holidays|/{}/holidays/{}) /nps/incremental/(recipients|responses)
  /routing/(attributes(|/definitions|/{}|/{}/values|/{}/values/{})|(agents|tickets)/{}/instance_values|requirements/fulfilled)
  /custom_objects(|/{}|/{}/(jobs|(fields|records|triggers)(|/{})|records/(search|count|autocomplete)|fields/reorder))
  /dynamic_content/items(|/{}|/{}/variants(|/{}|/create_many|/update_many)) /(account/settings|user_profiles(|/events|/{}))
  /apps(|/{}|/owned|/uploads|/notify|/job_statuses/{}|/installations|/installations/{}|/installations/{}/requirements)
  /oauth/(clients|tokens)(|/{}) /oauth/(tokens/current|clients/{}/generate_secret) /agent_availabilities(|/me|/{})
  /channels/voice/(stats/(account_overview|agents_activity|agents_overview|incremental/(calls|legs))|tickets|lines)
  /channels/voice/((ivr|addresses|phone_numbers|greetings)(|/{})|calls/{}/recordings|callback_requests)`;

const GUIDE = `
  /help_center(|/{})/(articles|sections|categories)(|/{}) /help_center/(articles/search|community_posts/search|locales)
  /help_center(|/{})/(categories/{}/(articles|sections)|sections/{}/articles) /help_center/incremental/articles
  /help_center/(articles|sections|categories)/{}/(translations|translations/missing|translations/{}|source_locale)
  /help_center(|/{})/articles/{}/((comments|labels|subscriptions|attachments)(|/{})|votes|up|down|bulk_attachments)
  /help_center/articles/((labels|attachments)(|/{})|{}/attachments/(inline|block)|{}/comments/{}/(votes|up|down))
  /help_center/(translations/{}|votes/{}|sections/{}/(access_policy|subscriptions|subscriptions/{}))
  /help_center/user_segments(|/applicable|/{}|/{}/sections|/{}/topics)
  /help_center/users/{}/(articles|comments|votes|subscriptions|user_subscriptions|user_segments)
  /community/(topics|posts)(|/{}|/{}/subscriptions|/{}/subscriptions/{}) /community/users/{}/(posts|comments)
  /community/(topics/{}/(posts|access_policy)|posts/{}/comments|posts/{}/comments/{}|posts/{}(|/comments/{})/(votes|up|down))
  /guide/(content_tags|permission_groups|medias|redirect_rules|theming/themes)(|/{}) /guide/(search|content_tags/(count|jobs))`;

export default {
  packages: { 'node-zendesk@6.0.1': readZendesk },
  written: `/oauth/tokens ${(SUPPORT + GUIDE).replace(/\S+/g, '/api/v2$&(|.json)')}`,
};

/** For an API that has the same routes under several versions, or none. */
const withoutVersion = (path: string): string => path.replace(/^(?:\/api)?\/v\d(?=\/)/, '');

export default {
  packages: { 'langsmith@0.14.0': { generator: 'stainless', expand: withoutVersion } },
  // What the SDK's older, hand-made client calls.
  written: `
  /(info|ok|settings|workspaces|tenants|api-key) /otel/v1/traces
  /runs(|/batch|/multipart|/query|/stats|/group|/group/stats|/delete|/{}|/{}/share) /runs/rules/{}(|/logs|/trigger)
  /sessions/{}/(metadata|views|views/{}|insights|insights/{})
  /datasets(|/upload|/upload-experiment|/comparative|/comparative/{}|/clone|/{})
  /datasets/{}/(share|splits|tags|version|versions|versions/diff|index|index/sync|search|runs|comparative)
  /datasets/{}/(csv|jsonl|openai|openai_ft) /platform/datasets/(examples/delete|{}/examples)
  /examples(|/bulk|/count|/validate|/validate/bulk|/upload/{}|/{}) /platform/examples/multipart
  /feedback(|/eager|/tokens|/tokens/{}|/formulas|/formulas/{}|/{}) /feedback-configs
  /public/{}/(run|run/{}|runs|runs/query|datasets|examples|feedbacks)
  /likes/{}/{} /repos/{}/{}/(tags|tags/{}|fork) /bulk-exports(|/destinations|/destinations/{}|/{}|/{}/runs)
  /(orgs|workspaces)/current(|/members|/members/{}) /orgs/current/(info|roles|roles/{})`,
};

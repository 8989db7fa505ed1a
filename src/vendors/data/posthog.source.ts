export default {
  packages: {
    '@posthog/agent-toolkit@0.2.4': {
      files: /^dist\/types-\w+\.d\.ts$/,
      call: /^ +path: (?='\/)/gm,
    },
  },
  written: `
      /(batch|capture|e|s|decide|engage|track) /flags(|/definitions) /i/v0/e /i/v0/ai(|/batch|/otel|/otel/v1/traces)
      /i/v1/(logs|traces|metrics|analytics/events|ai/events) /array/{}/config(|.js) /static/{+}
      /api/(surveys|early_access_features|web_experiments|feature_flag/local_evaluation)
      /api/projects(|/{}) /api/environments/{} /api/(projects|environments)/{}/endpoints(|/{}|/{}/run)
      /api/projects/{}/messaging/(attachments/uploads|emails/{}|preferences|send/email)
      /api/projects/{}/feature_flags/{}/remote_config /api/(projects|environments)/{}/llm_prompts(|/name/{})`,
};

// Written by `npm run vendors:update`; do not edit.
// Source: cohere-ai@8.1.0
export const routes: string = `
/v1/chat
/v1/check-api-key
/v1/classify
/v1/connectors
/v1/connectors/{}
/v1/connectors/{}/oauth/authorize
/v1/datasets
/v1/datasets/usage
/v1/datasets/{}
/v1/detokenize
/v1/embed
/v1/embed-jobs
/v1/embed-jobs/{}
/v1/embed-jobs/{}/cancel
/v1/finetuning/finetuned-models
/v1/finetuning/finetuned-models/{}
/v1/finetuning/finetuned-models/{}/events
/v1/finetuning/finetuned-models/{}/training-step-metrics
/v1/generate
/v1/models
/v1/models/{}
/v1/rerank
/v1/summarize
/v1/tokenize
/v2/audio/transcriptions
/v2/batches
/v2/batches/{}
/v2/batches/{}:cancel
/v2/chat
/v2/embed
/v2/parse
/v2/rerank
`;

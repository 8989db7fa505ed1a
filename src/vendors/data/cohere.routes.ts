// Written by `npm run vendors:update`; do not edit.
// Source: cohere-ai@8.1.0
export default { routes: `
/v1/
 /chat
 /check-api-key
 /classify
 /connectors
  /{}
   /oauth/
    /authorize
 /datasets
  /usage
  /{}
 /detokenize
 /embed
 /embed-jobs
  /{}
   /cancel
 /finetuning/
  /finetuned-models
   /{}
    /events
    /training-step-metrics
 /generate
 /models
  /{}
 /rerank
 /summarize
 /tokenize
/v2/
 /audio/
  /transcriptions
 /batches
  /{}
  /{}:cancel
 /chat
 /embed
 /parse
 /rerank
` };

// Written by `npm run vendors:update`; do not edit.
// Source: groq-sdk@1.6.0
export default { routes: `
/openai/
 /v1/
  /audio/
   /speech
   /transcriptions
   /translations
  /batches
   /{}
    /cancel
  /chat/
   /completions
  /embeddings
  /files
   /{}
    /content
  /models
   /{}
` };

// Written by `npm run vendors:update`; do not edit.
// Source: @perplexity-ai/perplexity_ai@0.38.5
export default { routes: `
/async/
 /chat/
  /completions
   /{}
/browser/
 /sessions
  /{}
/chat/
 /completions
/contextualizedembeddings
/embeddings
/responses
 /{}
  /cancel
  /files
   /{}/
    /content
/search
` };

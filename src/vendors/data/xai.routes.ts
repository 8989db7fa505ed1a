// Written by `npm run vendors:update`; do not edit.
// Source: a written list
export default { routes: `
/v1/
 /api-key
 /batches/
  /{}/
   /requests
   /results
  /{}:cancel
 /chat/
  /deferred-completion/
   /{}
 /complete
 /custom-voices
  /{}
   /audio
 /documents/
  /search
 /embedding-models
  /{}
 /files:download
 /files:initialize
 /files:uploadChunks
 /image-generation-models
  /{}
 /language-models
  /{}
 /me
 /messages
 /realtime
 /stt
 /tokenize-text
 /tts
  /voices
   /{}
 /video-generation-models
  /{}
 /videos/
  /edits
  /extensions
  /generations
` };

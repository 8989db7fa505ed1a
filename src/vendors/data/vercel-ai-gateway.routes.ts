// Written by `npm run vendors:update`; do not edit.
// Source: @ai-sdk/gateway@4.0.167
export default { routes: `
/ai/
 /batch/
  /{}
 /config
 /decision-model
 /embedding-model
 /extraction-model
 /image-model
 /language-model
 /live-model
 /realtime-model
 /reranking-model
 /speech-model
 /transcription-model
 /video-model
  /start
  /status
` };

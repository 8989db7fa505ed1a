export default {
  // Besides OpenAI's routes.
  written: `
  /v1/(api-key|me|tokenize-text|messages|complete|documents/search|tts|tts/voices|tts/voices/{}|stt|realtime)
  /v1/(language|embedding|image-generation|video-generation)-models(|/{}) /v1/chat/deferred-completion/{}
  /v1/batches/{}(/requests|/results|:cancel) /v1/videos/(generations|edits|extensions)
  /v1/files:(initialize|uploadChunks|download) /v1/custom-voices(|/{}|/{}/audio)`,
};

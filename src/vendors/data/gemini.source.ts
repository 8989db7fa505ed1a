export default {
  written: `
  /(models|tunedModels|files|cachedContents|batches|operations|interactions|fileSearchStores|corpora)(|/{})
  /(models|tunedModels)/{}:(generateContent|streamGenerateContent|batchGenerateContent|countTokens)
  /models/{}:(embedContent|batchEmbedContents|asyncBatchEmbedContent|predict|predictLongRunning|generateAnswer)
  /(models|tunedModels|fileSearchStores)/{}/operations(|/{}) /files/{}:download /files:register /batches/{}:cancel
  /(tunedModels|corpora)/{}/permissions(|/{}) /tunedModels/{}:transferOwnership /generatedFiles
  /fileSearchStores/{}:(importFile|uploadToFileSearchStore) /fileSearchStores/{}/documents(|/{})
  /fileSearchStores/{}/upload/operations/{} /interactions/{}/cancel /auth_tokens
  /openai/(chat/completions|embeddings|images/generations|models|models/{}|batches|batches/{})
  (|/projects/{}/locations/{})/publishers/{}/models/{}(|:generateContent|:streamGenerateContent|:countTokens)
  (|/projects/{}/locations/{})/publishers/{}/models/{}:(predict|rawPredict|streamRawPredict|embedContent)
  /projects/{}/locations/{}/publishers/{}/models/{}:(predictLongRunning|fetchPredictOperation|computeTokens)
  /projects/{}/locations/{}/(endpoints|models|cachedContents|batchPredictionJobs|tuningJobs|operations)(|/{})
  /projects/{}/locations/{}/endpoints/{}(:predict|:generateContent|:streamGenerateContent|/chat/completions)`,
};

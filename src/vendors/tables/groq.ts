// Written by `npm run vendors:update`; do not edit.
// Source: groq-sdk@1.6.0
export const routes: string = `
/openai/v1/audio/speech
/openai/v1/audio/transcriptions
/openai/v1/audio/translations
/openai/v1/batches
/openai/v1/batches/{}
/openai/v1/batches/{}/cancel
/openai/v1/chat/completions
/openai/v1/embeddings
/openai/v1/files
/openai/v1/files/{}
/openai/v1/files/{}/content
/openai/v1/models
/openai/v1/models/{}
`;

import { createOpenAI } from '@ai-sdk/openai';
import { generateText, streamText } from 'ai';
import express from 'express';
import { numbers, visit } from './visit.mjs';

const model = createOpenAI({ apiKey: 'sk-test' }).chat('gpt-4o');
const app = express();

app.get('/chat', (_request, response) => {
  void streamText({ model, prompt: 'Hello' }).pipeTextStreamToResponse(response);
});
app.get('/title', async (_request, response) => {
  response.send((await generateText({ model, prompt: 'Name this chat' })).text);
});

await visit(app, async (get) => {
  for (const _ of numbers(12)) await Promise.all([get('/chat'), get('/title')]);
});

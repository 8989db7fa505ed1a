import { setTimeout as sleep } from 'node:timers/promises';
import OpenAI from 'openai';

const client = new OpenAI({ apiKey: 'sk-test' });

for (let turn = 0; turn < 11; turn++) {
  if (turn > 0) await sleep(5000);
  await client.chat.completions.create({
    model: 'gpt-4o',
    messages: [{ role: 'user', content: 'Any news?' }],
  });
}

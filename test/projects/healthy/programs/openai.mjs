import OpenAI from 'openai';

const client = new OpenAI({ apiKey: 'sk-test' });
const ask = { model: 'gpt-4o', messages: [{ role: 'user', content: 'Hello' }] };

await Promise.all(
  Array.from({ length: 12 }, () =>
    client.embeddings.create({ model: 'text-embedding-3-small', input: 'Hi' }),
  ),
);
for (let turn = 0; turn < 12; turn++) await client.chat.completions.create(ask);
for (let turn = 0; turn < 30; turn++) {
  const stream = await client.chat.completions.create({
    ...ask,
    stream: true,
    stream_options: { include_usage: true },
  });
  for await (const chunk of stream) process.stdout.write(chunk.choices[0]?.delta.content ?? '');
}

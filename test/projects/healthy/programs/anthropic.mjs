import Anthropic from '@anthropic-ai/sdk';

const client = new Anthropic({ apiKey: 'sk-ant-test' });
const messages = [];
const ask = { model: 'claude-sonnet-4-5', max_tokens: 1024, messages };

for (let turn = 0; turn < 24; turn++) {
  messages.push({ role: 'user', content: 'Go on' });
  const { content } = await (turn < 12
    ? client.messages.create(ask)
    : client.messages.stream(ask).finalMessage());
  messages.push({ role: 'assistant', content });
}

import { BedrockRuntimeClient, ConverseCommand } from '@aws-sdk/client-bedrock-runtime';

const client = new BedrockRuntimeClient({ region: 'us-east-1' });
const messages = [{ role: 'user', content: [{ text: 'Hello' }] }];

for (let turn = 0; turn < 12; turn++)
  await client.send(new ConverseCommand({ modelId: 'amazon.nova-lite-v1:0', messages }));

import { REST, Routes } from 'discord.js';

const rest = new REST().setToken('test');
const channel = '1100000000000000001';

await rest.put(Routes.applicationCommands('1100000000000000002'), {
  body: [{ name: 'ping', description: 'Pong' }],
});
let message;
for (const content of ['One', 'Two', 'Three', 'Four', 'Five'])
  message = await rest.post(Routes.channelMessages(channel), { body: { content } });
await rest.put(Routes.channelMessageOwnReaction(channel, message.id, encodeURIComponent('👍')));

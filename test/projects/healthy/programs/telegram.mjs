import { Bot } from 'grammy';

const bot = new Bot('123456789:AAtesttesttesttesttesttesttesttesttes');

bot.on('message', async (context) => {
  await context.reply('Hello');
  // By then the next long poll is open.
  if (context.update.update_id === 12) setTimeout(() => process.exit(), 4000);
});
await bot.start();

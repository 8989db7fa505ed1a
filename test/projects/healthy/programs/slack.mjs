import { WebClient } from '@slack/web-api';
import express from 'express';
import { numbers, visit } from './visit.mjs';

const slack = new WebClient('xoxb-test');
const app = express();

app.get('/members', async (_request, response) => {
  const members = [];
  for await (const page of slack.paginate('users.list', { limit: 1 })) members.push(...page.members);
  response.json(members);
});
app.get('/announce', async (_request, response) => {
  for (const channel of numbers(12))
    await slack.chat.postMessage({ channel: `C0${channel}`, text: 'Released' });
  response.end();
});
app.get('/invite/:name', async (request, response) => {
  const found = await slack.users
    .lookupByEmail({ email: `${request.params.name}@example.com` })
    .catch((error) => {
      if (error.data?.error !== 'users_not_found') throw error;
    });
  response.json({ isMember: found !== undefined });
});

await visit(app, async (get) => {
  for (const path of ['/members', '/announce', '/invite/ann', '/invite/bo', '/invite/cy']) await get(path);
});

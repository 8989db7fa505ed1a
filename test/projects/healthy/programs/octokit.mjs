import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import { Octokit } from 'octokit';
import { numbers, visit } from './visit.mjs';

const octokit = new Octokit({ auth: 'ghp_test' });
const app = express();

app.get('/users/:name', async (request, response) => {
  response.json((await octokit.rest.users.getByUsername({ username: request.params.name })).data);
});
app.get('/issues', async (_request, response) => {
  const issues = await octokit.paginate(octokit.rest.issues.listForRepo, { owner: 'acme', repo: 'shop' });
  await sleep(1000);
  response.json(issues);
});

await visit(app, (get) =>
  Promise.all([get('/issues'), ...numbers(20).map((user) => get(`/users/user${user}`))]),
);

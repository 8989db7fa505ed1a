import { Octokit } from 'octokit';

const octokit = new Octokit({ auth: 'ghp_test' });

for (const language of ['c', 'go', 'java', 'ruby', 'rust', 'swift'])
  await octokit.rest.search.repos({ q: `language:${language}` });

// An ordinary shop. It knows nothing of apidepth-otel, or of the simulation.
import { Octokit } from '@octokit/rest';
import express from 'express';
import OpenAI from 'openai';
import Stripe from 'stripe';

const quiet = { debug() {}, info() {}, warn() {}, error() {} };
const stripe = new Stripe('sk_test_simulated', { telemetry: false });
const openai = new OpenAI({ apiKey: 'sk-simulated', baseURL: 'https://api.openai.com/v1' });
const github = new Octokit({ auth: 'simulated', log: quiet, request: { log: quiet } });

async function saveOrder(id) {
  const reply = await fetch('https://dynamodb.eu-west-1.amazonaws.com/', {
    method: 'POST',
    headers: { 'content-type': 'application/x-amz-json-1.0', 'x-amz-target': 'DynamoDB_20120810.PutItem' },
    body: JSON.stringify({ TableName: 'orders', Item: { id: { S: id } } }),
  });
  await reply.json();
}

async function quoteDelivery(id) {
  const reply = await fetch(`https://api.parcels.example/v2/quotes/${id}`);
  return reply.json();
}

const app = express();

app.post('/carts/:cart/checkout', async (request, response) => {
  const payment = await stripe.paymentIntents.create({ amount: 2000, currency: 'eur' });
  await Promise.all([saveOrder(request.params.cart), quoteDelivery(request.params.cart)]);
  const messages = [{ role: 'user', content: 'Thank the customer for this order.' }];
  const note = await openai.chat.completions.create({
    model: 'gpt-4o-mini',
    messages,
    stream: true,
    stream_options: { include_usage: true },
  });
  response.write(`${payment.status}\n`);
  for await (const { choices } of note) response.write(choices[0]?.delta.content ?? '');
  response.end();
});

app.get('/search', async (request, response) => {
  const input = request.query.q;
  const { data } = await openai.embeddings.create({ model: 'text-embedding-3-small', input });
  response.json({ matches: data.length });
});

// Nobody has noticed that this model is gone.
app.get('/products/:product/reviews', async (request, response) => {
  const messages = [{ role: 'user', content: `Sum up the reviews of ${request.params.product}.` }];
  response.json(await openai.chat.completions.create({ model: 'gpt-4-32k', messages }));
});

// The N+1: one call for each row of the page.
app.get('/admin/orders', async (_request, response) => {
  const customers = [];
  for (let order = 1; order <= 12; order++) {
    customers.push(await stripe.customers.retrieve(`cus_Qx7Lm${order}Zt9Rk2`));
  }
  response.json(customers);
});

app.get('/help/:topic', async (request, response) => {
  const { data } = await github.search.code({ q: `${request.params.topic} repo:acme/private-shop` });
  response.json(data);
});

app.post('/webhooks/stripe', (_request, response) => response.sendStatus(204));

// A vendor's refusal is part of the show. Anything else is a fault of the demo.
app.use((error, _request, response, next) =>
  (error.status ?? error.statusCode) ? response.sendStatus(502) : next(error),
);

const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => server.close().closeAllConnections());
// Ctrl-C reaches the whole process group, and the simulation then closes the shop in good order.
process.on('SIGINT', () => {});

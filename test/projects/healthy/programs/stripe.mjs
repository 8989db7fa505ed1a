import express from 'express';
import Stripe from 'stripe';
import { numbers, visit } from './visit.mjs';

const stripe = new Stripe('sk_test_123');
const app = express();

app.get('/checkout/:user', async (request, response) => {
  const customer = await stripe.customers.create({ email: `${request.params.user}@example.com` });
  response.json(await stripe.paymentIntents.create({ amount: 2000, currency: 'usd', customer: customer.id }));
});
app.get('/charges', async (_request, response) => {
  response.json(await stripe.charges.list({ limit: 1 }).autoPagingToArray({ limit: 100 }));
});
app.get('/coupons/:code', async (request, response) => {
  const coupon = await stripe.coupons.retrieve(request.params.code).catch((error) => {
    if (error.code !== 'resource_missing') throw error;
  });
  response.json({ isValid: coupon !== undefined });
});

await visit(app, async (get) => {
  await Promise.all(numbers(20).map((user) => get(`/checkout/${user}`)));
  await get('/charges');
  for (const code of numbers(5)) await get(`/coupons/GUESS${code}`);
});

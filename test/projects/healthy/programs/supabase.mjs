import { createClient } from '@supabase/supabase-js';
import express from 'express';
import WebSocket from 'ws';
import { numbers, visit } from './visit.mjs';

const supabase = createClient('https://abcdefghijklmnopqrst.supabase.co', 'key', {
  auth: { persistSession: false },
  realtime: { transport: WebSocket },
});
const TABLES = 'posts tags likes follows drafts photos albums notes teams plans events'.split(' ');
const app = express();

app.get('/dashboard/:user', async (request, response) => {
  const rows = {};
  for (const table of TABLES)
    rows[table] = await supabase.from(table).select().eq('user_id', request.params.user).throwOnError();
  response.json(rows);
});

await visit(app, (get) => get('/dashboard/7'));
for (const table of ['posts', 'slow_reports'])
  for (const id of numbers(12)) await supabase.from(table).select().eq('id', id).throwOnError();

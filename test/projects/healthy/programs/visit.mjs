import { once } from 'node:events';

/** Serves `app` while `visitors` runs, and gives that a function to get one of its pages. */
export async function visit(app, visitors) {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  await visitors(async (path) => {
    const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`);
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return response.text();
  });
  server.close();
  server.closeAllConnections();
}

export const numbers = (count) => Array.from({ length: count }, (_, index) => index + 1);

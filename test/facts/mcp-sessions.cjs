// Healthy sessions of the official client, one after another. Usage: mcp-sessions.cjs URL [oauth]
const { ClientCredentialsProvider } = require('@modelcontextprotocol/sdk/client/auth-extensions.js');
const { Client } = require('@modelcontextprotocol/sdk/client/index.js');
const { SSEClientTransport } = require('@modelcontextprotocol/sdk/client/sse.js');
const { StreamableHTTPClientTransport } = require('@modelcontextprotocol/sdk/client/streamableHttp.js');

const url = new URL(process.argv[2]);

async function connect(Transport) {
  const authProvider = process.argv[3] && new ClientCredentialsProvider({ clientId: 'a', clientSecret: 'b' });
  const client = new Client({ name: 'agent', version: '1' });
  await client.connect(new Transport(url, { authProvider }));
  return client;
}

async function main() {
  for (let session = 1; session <= 6; session++) {
    const client = await connect(StreamableHTTPClientTransport).catch(() => connect(SSEClientTransport));
    await client.listTools();
    for (const query of ['a', 'b']) await client.callTool({ name: 'search', arguments: { query } });
    // The last one is still open at the exit.
    if (session === 6) process.exit();
    if (session > 2) await client.transport.terminateSession?.();
    await client.close();
  }
}

void main();

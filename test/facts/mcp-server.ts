import { randomUUID } from 'node:crypto';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { SSEServerTransport } from '@modelcontextprotocol/sdk/server/sse.js';
import { StreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/streamableHttp.js';
import { z } from 'zod';
import { startHttpsServer } from '../support/server';

export const SECRET = 'zqzqzq';
const TOKEN = 'granted';

function tools() {
  const server = new McpServer({ name: 'acme', version: '1' }, { capabilities: { logging: {} } });
  server.registerTool('search', { inputSchema: { query: z.string() } }, async ({ query }, extra) => {
    const data = { error: { code: -32603 }, isError: true };
    await extra.sendNotification({ method: 'notifications/message', params: { level: 'error', data } });
    return { content: [{ type: 'text', text: query }], structuredContent: data };
  });
  server.registerTool('broken', {}, () => {
    throw new Error(SECRET);
  });
  server.registerResource('notes', `file:///${SECRET}`, {}, ({ href }) => ({
    contents: [{ uri: href, text: SECRET }],
  }));
  server.registerResource('lost', 'file:///lost', {}, () => {
    throw new Error(SECRET);
  });
  server.registerPrompt(SECRET, {}, () => ({ messages: [] }));
  return server;
}

function signIn(request, response): boolean {
  const origin = `https://${request.headers.host}`;
  const send = (status, body, headers = {}) =>
    Boolean(
      response
        .writeHead(status, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(body)),
    );
  if (request.url === '/.well-known/oauth-authorization-server') {
    const endpoints = { authorization_endpoint: `${origin}/authorize`, token_endpoint: `${origin}/token` };
    return send(200, { issuer: origin, response_types_supported: ['code'], ...endpoints });
  }
  if (request.url.startsWith('/.well-known/')) return send(404, {});
  if (request.url === '/token') return send(200, { access_token: TOKEN, token_type: 'Bearer' });
  if (request.headers.authorization === `Bearer ${TOKEN}`) return false;
  return send(401, { error: 'invalid_token' }, { 'www-authenticate': 'Bearer realm="OAuth"' });
}

/** The official SDK's server. A `plain` one answers in JSON, and takes neither a GET nor a DELETE. */
export function startMcpServer({ plain = false, oauth = false } = {}) {
  const sessions = new Map();
  return startHttpsServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url!, 'https://any');
    if (oauth && signIn(request, response)) return;
    if (pathname === '/messages')
      return sessions.get(searchParams.get('sessionId')).handlePostMessage(request, response);
    if (pathname === '/sse') {
      if (request.method !== 'GET') return response.writeHead(404).end();
      const transport = new SSEServerTransport('/messages', response);
      sessions.set(transport.sessionId, transport);
      return tools().connect(transport);
    }
    if (plain && request.method !== 'POST') return response.writeHead(405).end();
    let transport = sessions.get(request.headers['mcp-session-id']);
    if (!transport) {
      transport = new StreamableHTTPServerTransport({
        enableJsonResponse: plain,
        sessionIdGenerator: () => `${SECRET}-${randomUUID()}`,
        onsessioninitialized: (id) => void sessions.set(id, transport),
      });
      await tools().connect(transport);
    }
    return transport.handleRequest(request, response);
  });
}

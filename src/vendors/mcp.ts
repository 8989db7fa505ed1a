// What all MCP servers have in common, the catalog's and the user's.
import type { VendorTraits } from './traits';

/** Streamable HTTP, the older transport with its two endpoints, and OAuth. */
export const MCP_ROUTES = `
  / /mcp (|/mcp)/sse (|/mcp|/sse)/(message|messages) (|/oauth)/(authorize|token|register)
  /.well-known/(oauth-protected-resource|oauth-authorization-server|openid-configuration)(|/{path+})`;

export const MCP_TRAITS: VendorTraits = {
  bodies: ['mcp'],
  longPolls: [
    { method: 'GET', accept: 'text/event-stream', endsWhenOpen: true },
    { operation: /^subscriptions\/listen$/, endsWhenOpen: true },
    { operation: /^tasks\/result$/ },
  ],
  expectedReplies: [
    // A server need not offer a stream, or let a client end its session.
    { method: 'GET', statuses: [405] },
    { method: 'DELETE', statuses: [405] },
    // A client finds out by trying which transport and which version a server speaks, and how to sign in.
    { method: 'POST', template: /\/sse$/, statuses: [404, 405] },
    { operation: /^server\/discover$/, statuses: [400, 404, 405] },
    { method: 'GET', template: /\/\.well-known\//, statuses: [404] },
    { statuses: [401], asksToSignIn: true },
  ],
};

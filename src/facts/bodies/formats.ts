// With ai-formats.ts and failure-formats.ts, every field that is ever read from a body. docs/privacy.md lists the same.
import type { BodyFormat } from '../../vendors/traits';
import { AI_FORMATS } from './ai-formats';
import { FAILURE_FORMATS } from './failure-formats';
import { type Fields, type Format, orInList, under } from './format';

const GRAPHQL_REQUEST: Fields = { operationName: 'operationName', query: 'query' };
const GRAPHQL_ERRORS: Fields = {
  'errors.[]': 'error',
  ...under('errors.[]', { type: 'code', 'extensions.code': 'code' }),
};
const GRAPHQL: Format = {
  request: orInList(GRAPHQL_REQUEST),
  reply: orInList(GRAPHQL_ERRORS),
  errorReply: GRAPHQL_ERRORS,
};
const GOOGLE_ERROR = under('error', {
  'details.[].reason': 'errorDetail',
  'errors.[].reason': 'code',
  status: 'code',
});
const MCP: Format = {
  onlyPost: true,
  onlyRpc: true,
  request: orInList({ jsonrpc: 'rpcVersion', method: 'rpcMethod', 'params.name': 'rpcName' }),
  reply: orInList({ error: 'error', 'error.code': 'code', result: 'last', 'result.isError': 'toolError' }),
  // OAuth's errors are a word.
  errorReply: { error: 'errorName', 'error.code': 'code' },
  unknownFault: 'server_error',
};

export const FORMATS: Readonly<Record<BodyFormat, readonly Format[]>> = {
  ...AI_FORMATS,
  ...FAILURE_FORMATS,
  graphql: [{ ...GRAPHQL, routes: /\/graphql(?:\.json)?(?:\/|$)/ }],
  'graphql-anywhere': [GRAPHQL],
  mcp: [MCP],
  'google-error': [{ errorReply: orInList(GOOGLE_ERROR) }],
  'aws-error': [{ errorReply: { __type: 'code', 'Error.Code': 'code' }, xmlErrorCode: true }],
  'form-action': [{ onlyPost: true, formAction: true }],
};

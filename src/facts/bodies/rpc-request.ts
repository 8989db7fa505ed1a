import type { VendorCall } from '../../base/vendor-call';
import { BoundedNames } from '../bounded-names';
import type { JsonValue } from './json-scanner';

export type RpcFact = 'rpcVersion' | 'rpcMethod' | 'rpcName';

const methods = new BoundedNames(50);
const tools = new BoundedNames(200);

const METHOD = /^(?=.{1,64}$)[a-z][A-Za-z_]*(?:\/[A-Za-z_]+){0,3}$/;
const TOOL = /^[A-Za-z_][\w.-]{0,127}$/;
/** An id or a key. */
const PRIVATE_TOOL = /(?:\d[a-z]*){5}|[\da-f]{8}-[\da-f]{4}-|^(?:[prs]k|gh[opsu]|xox[a-z])[_-]/i;

/** Of a field on which the messages of a batch disagree. */
const MIXED = Symbol('mixed');

/** What a JSON-RPC message asks of an MCP server. A batch has only the names that its messages share. */
export class RpcRequest {
  private readonly values: Partial<Record<RpcFact, JsonValue | typeof MIXED>> = {};

  /** Other JSON may have a `method` too. */
  get isRpc(): boolean {
    return this.values.rpcVersion === '2.0';
  }

  note(fact: RpcFact, value: JsonValue): void {
    const known = this.values[fact];
    this.values[fact] = known === undefined || known === value ? value : MIXED;
  }

  names(vendor: string): Pick<VendorCall, 'operation' | 'mcpMethod' | 'toolName'> | undefined {
    const { rpcMethod: method, rpcName: name } = this.values;
    if (!this.isRpc) return undefined;
    if (method === MIXED) return { operation: 'batch' };
    if (typeof method !== 'string' || !METHOD.test(method)) return undefined;
    const mcpMethod = methods.admit(vendor, method);
    const isTool =
      mcpMethod === 'tools/call' && typeof name === 'string' && TOOL.test(name) && !PRIVATE_TOOL.test(name);
    if (!isTool) return { operation: mcpMethod, mcpMethod };
    const toolName = tools.admit(vendor, name);
    return { operation: `${mcpMethod} ${toolName}`, mcpMethod, toolName };
  }
}

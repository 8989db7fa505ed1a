// Names from a body become attributes and labels, so each must fit a pattern and comes from a bounded set.
import type { VendorCall } from '../../base/vendor-call';
import type { Vendor } from '../../vendors/catalog';
import { BoundedNames } from '../bounded-names';
import type { BodyFacts } from './body-facts';

export type BodyNames = Pick<
  VendorCall,
  'requestModel' | 'responseModel' | 'operation' | 'graphql' | 'mcpMethod' | 'toolName'
>;

const models = new BoundedNames(100);
const operations = new BoundedNames(200);

const OPERATION = /^[A-Za-z_]\w{0,99}$/;
const MODEL = /^(?=.{1,100}$)(?:@(?:cf|hf)\/)?(?:[a-z\d][\w.-]*\/){0,2}[a-z\d][\w.-]*(?:[:@][\w.-]+){0,2}$/i;
/** Spellings that wrap a public model's name in the customer's. The group is the model. */
const TUNED_MODELS = [/(?:^|\/)ft:([^:]+)/, /^([^:]+?)[:.]ft-/, /^arn:[^/]+:custom-model\/([^/]+)/];
const WRAPPED_MODELS = [
  ...TUNED_MODELS,
  /^arn:[^/]+:(?:foundation-model|inference-profile)\/([^/]+)/,
  /(?:^|publishers\/[^/]+\/|^accounts\/fireworks\/)models\/([^/]+)$/,
];
/** The customer's own resource, an id or a key, from which no base model can be told. */
const PRIVATE_MODEL =
  /^(?:tunedModels|accounts|projects|endpoints|arn|sk)[/:-]|[\da-f]{8}-[\da-f]{4}-|[a-z\d]{24}|\d{10}|\/.*-(?!20\d{6}$)[\da-f]{8}$|-ft(?:$|-)/i;

export const isTuned = (name = ''): boolean => TUNED_MODELS.some((pattern) => pattern.test(name));

export function publicModel(name: string | undefined): string | undefined {
  if (name === undefined) return undefined;
  const base = WRAPPED_MODELS.reduce((model, pattern) => pattern.exec(model)?.[1] ?? model, name);
  return MODEL.test(base) && !PRIVATE_MODEL.test(base) ? base : undefined;
}

function graphqlNames(vendor: string, { operationName, document }: BodyFacts): BodyNames | undefined {
  const operation = document?.operations.find(({ name }) => !operationName || name === operationName);
  const checked = (name: string | undefined): string | undefined =>
    name !== undefined && OPERATION.test(name) ? operations.admit(vendor, name) : undefined;
  const name = checked(operationName ?? operation?.name);
  if (name === undefined && !operation) return undefined;
  return { operation: name ?? checked(operation?.rootField), graphql: { name, type: operation?.type } };
}

export function namesIn(
  vendor: Vendor,
  askedModel: string | undefined,
  asked: BodyFacts,
  answered: BodyFacts,
): BodyNames {
  const [request, response] = [publicModel(askedModel), publicModel(answered.model)];
  // A deployment's name is the customer's own, unless the reply shows it to be the model's.
  const isPublic = request !== undefined && (!vendor.namesDeployments || response?.startsWith(request));
  return {
    requestModel: isPublic ? models.admit(vendor.name, request) : undefined,
    responseModel: response && models.admit(vendor.name, response),
    ...graphqlNames(vendor.name, asked),
    ...asked.rpc?.names(vendor.name),
  };
}

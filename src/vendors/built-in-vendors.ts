import { quotaHeaders, type Dialect } from '../signals/dialect';

export interface BuiltInVendor {
  readonly name: string;
  /** `*` is a tenant, which is masked. `?` is a public name such as a region, which is kept. */
  readonly hosts: readonly string[];
  /** Routes, separated by white space. A `require` in here runs on first use, and bundlers still follow it. */
  readonly routes: () => string;
  /** Paths under which a self-hosted server offers the same routes. */
  readonly mounts?: readonly string[];
  /** The start of every route, which a gateway's path prefix may take the place of. */
  readonly basePath?: string;
  readonly dialect?: Dialect;
}

const X_RATELIMIT = [quotaHeaders('x-ratelimit-*')];

export const BUILT_IN_VENDORS: readonly BuiltInVendor[] = [
  {
    name: 'stripe',
    hosts: ['api.stripe.com', 'files.stripe.com'],
    routes: () =>
      '/v1/charges /v1/charges/{} /v1/customers /v1/customers/{} /v1/payment_intents /v1/payment_intents/{} /v1/payment_intents/{}/confirm',
    dialect: { requests: [], retryKey: 'idempotency-key' },
  },
  {
    name: 'openai',
    hosts: ['api.openai.com'],
    routes: () => '/v1/chat/completions /v1/embeddings /v1/responses /v1/models /v1/files/{}',
    dialect: { serverTime: { header: 'openai-processing-ms', unit: 'ms' } },
  },
  {
    name: 'anthropic',
    hosts: ['api.anthropic.com'],
    routes: () => '/v1/messages /v1/models',
    dialect: {
      requests: [quotaHeaders('anthropic-ratelimit-requests-*')],
      tokens: [quotaHeaders('anthropic-ratelimit-tokens-*')],
    },
  },
  {
    name: 'twilio',
    hosts: ['api.twilio.com'],
    routes: () => '/2010-04-01/Accounts/{}/Messages.json /2010-04-01/Accounts/{}/Messages/{}.json',
  },
  { name: 'resend', hosts: ['api.resend.com'], routes: () => '/emails /emails/{} /contacts/{}' },
  {
    name: 'github',
    hosts: ['api.github.com'],
    routes: () =>
      '/user /users/{username} /repos/{owner}/{repo} /repos/{owner}/{repo}/pulls/{number} /repos/{owner}/{repo}/issues /repos/{owner}/{repo}/issues/{number}',
    dialect: {
      requests: X_RATELIMIT,
      bucket: 'x-ratelimit-resource',
      throttling: { status: 403, whenZero: ['x-ratelimit-remaining'] },
    },
  },
];

export function findBuiltInVendor(name: string): BuiltInVendor | undefined {
  const slug = name.toLowerCase();
  return BUILT_IN_VENDORS.find((vendor) => vendor.name === slug);
}

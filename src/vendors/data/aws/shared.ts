import type { Api, CatalogVendor } from '../../entry';
import type { FaultCodes } from '../../traits';

/** The usual domain, the dual-stack one, and those of China and of the European Sovereign Cloud. */
export const DOMAIN = '(amazonaws.(com|com.cn|eu)|api.(aws|amazonwebservices.(com.cn|eu)))';

export const FAULTS: FaultCodes = {
  headers: ['x-amzn-query-error', 'x-amzn-errortype'],
  outcomes: {
    // The codes that the AWS SDKs treat as throttling.
    rate_limited: [
      'BandwidthLimitExceeded',
      'EC2ThrottledException',
      'LimitExceededException',
      'PriorRequestNotComplete',
      'ProvisionedThroughputExceededException',
      'RequestLimitExceeded',
      'RequestThrottled',
      'RequestThrottledException',
      'SlowDown',
      'ThrottledException',
      'Throttling',
      'ThrottlingException',
      'TooManyRequestsException',
      'TransactionInProgressException',
    ],
  },
};

export const AWS = {
  unknownRoutes: 'masked',
  dialect: { requests: [] },
  bodies: ['aws-error'],
  faults: FAULTS,
  quotaScope: ['credential', 'tenant'],
  // Some operations are named `Get…` and make something: a token, a code, an identity, the claim on a task.
  reads: {
    operation:
      /^(?!Get(?:\w*(?:Token|Credentials|Random|VerificationCode)|Id$|ActivityTask|ParametersForImport))(?:(?:Admin|Batch|Transact)?(?:Get|List|Describe)[A-Z]|Query$|Scan$|FilterLogEvents$)/,
  },
  requestIdHeaders: ['x-amzn-requestid', 'x-amz-request-id', 'x-amzn-request-id'],
} as const satisfies Partial<CatalogVendor>;

export const AWS_FORM = { ...AWS, bodies: ['aws-error', 'form-action'] } as const;

/** A service's hosts in every region, also through PrivateLink. */
export function regional(...prefixes: string[]): string[] {
  return prefixes.flatMap((prefix) => [
    `${prefix}(|-fips).#.${DOMAIN}`,
    `*.${prefix}(|-fips).#.vpce.amazonaws.com`,
  ]);
}

/** A service whose requests name an action. The second route is that of Smithy's RPC v2. */
export function actions(service: string, hosts: string[], routes = ''): Api {
  return {
    hosts,
    operations: { service },
    routes: `/ /service/{}/operation/{} ${routes}`,
    unknownRoutes: 'masked',
  };
}

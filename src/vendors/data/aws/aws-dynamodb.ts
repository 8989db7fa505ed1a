import type { CatalogVendor } from '../../entry';
import { DOMAIN, AWS, regional, actions } from './shared';
import fromSource from './aws-dynamodb.routes';
import awsDynamodbStreams from './aws-dynamodb-streams.routes';

export const awsDynamodb: CatalogVendor = {
  ...AWS,
  name: 'aws-dynamodb',
  generated: [fromSource],
  ...actions('DynamoDB', [
    ...regional('dynamodb', 'search-dynamodb'),
    `*.ddb.#.${DOMAIN}`,
    `*.search-ddb.#.${DOMAIN}`,
  ]),
  otherApis: [
    { ...actions('DynamoDBStreams', regional('streams(.|-)dynamodb')), generated: [awsDynamodbStreams] },
  ],
};

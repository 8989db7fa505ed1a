import type { CatalogVendor } from '../../entry';
import { AWS } from './shared';
import fromSource from './aws-s3.routes';

const S3_DOMAIN = 'amazonaws.(com|com.cn|eu)';

export const awsS3: CatalogVendor = {
  ...AWS,
  name: 'aws-s3',
  generated: [fromSource],
  hosts: [
    `s3(|-?|(|-fips|express-control(|-fips))(|.dualstack).#).${S3_DOMAIN}`,
    'bucket.*.s3.#.vpce.amazonaws.com',
  ],
  routes: '/ /{bucket} /{bucket}/{key+}',
  operations: { service: 'S3' },
  bodies: [...AWS.bodies, 's3'],
  kindInUrl: /^[^/]+\/([^/?]+)/,
  otherApis: [
    {
      hosts: [
        `*.s3(|-?|-accelerate.dualstack|(|-fips)(|.dualstack).#).${S3_DOMAIN}`,
        `*.s3-(accesspoint|object-lambda|outposts|website)(|-fips)(|.dualstack).#.${S3_DOMAIN}`,
        `*.s3express-?(|.dualstack).#.${S3_DOMAIN}`,
        '*.accesspoint.(s3-global|*.s3.#.vpce).amazonaws.com',
        '*.bucket.*.s3.#.vpce.amazonaws.com',
      ],
      generated: [fromSource],
      routes: '/ /{key+}',
      operations: { service: 'S3', namesInHost: 1 },
      kindInUrl: /^([^/]+)/,
    },
  ],
};

import { withoutGluedQuery } from '../../../scripts/vendors/layouts';

export default {
  packages: {
    '@supabase/auth-js@2.120.1': {
      files: /^src\/\w+\.ts$/,
      call: /(?=`\$\{this\.url\}\/)/g,
      expand: (path: string) => path.replace('${this.url}', '/auth/v1'),
    },
    // The routes of objects are put together at run time, and are among the written ones.
    '@supabase/storage-js@2.120.1': {
      files: /^src\/packages\/(?:StorageBucketApi|Vector\w+Api)\.ts$/,
      call: /(?=`\$\{this\.url\}\/(?:bucket|[A-Z]))/g,
      expand: (path: string) =>
        withoutGluedQuery(path)
          .replace(/(?<=^\$\{this\.url\})(?=\/[A-Z])/, '/vector')
          .replace('${this.url}', '/storage/v1'),
    },
  },
  // A table's or a function's name is the user's, and a function may route the rest of its path.
  written: `
  /rest/v1(|/{table}|/rpc/{function}) /graphql/v1 /functions/v1/{function}(|/{path+})
  /realtime/v1/(websocket|longpoll|api/broadcast|api/broadcast/{}/events/{})
  /auth/v1/(health|settings|callback|magiclink|admin/audit|admin/sso/providers|admin/sso/providers/{})
  /auth/v1/(oauth/(authorize|token|userinfo|clients/register)|sso/saml/(acs|metadata)|.well-known/openid-configuration)
  /storage/v1/object(|/public|/authenticated|/sign|/upload/sign|/info|/info/public|/info/authenticated)/{bucket}/{path+}
  /storage/v1/object(/copy|/move|(|/sign|/list|/list-v2)/{bucket})
  /storage/v1/render/image/(public|authenticated|sign)/{bucket}/{path+} /storage/v1/cdn/{bucket}(|/{path+})
  /storage/v1/upload/resumable(|/sign)(|/{+}) /storage/v1/s3(|/{bucket}|/{bucket}/{path+})
  /storage/v1/iceberg/(bucket|bucket/{}|v1/config|v1/{}/namespaces(|/{}|/{}/tables|/{}/tables/{}))`,
};

import { reader, type Reader } from '../../../scripts/vendors/layouts';

/** A command's arguments follow it as segments. */
const readRedisCommands: Reader = (text) =>
  reader({ files: /^chunk-\w+\.mjs$/, call: /(?:super\(|(?:command|cmd|args) = )\[\s*(?=")/g })(text).flatMap(
    (command) => [command.toLowerCase(), `${command.toLowerCase()}/{+}`],
  );

export default {
  packages: { '@upstash/redis@1.41.1': readRedisCommands },
  // Redis, then Vector and Search, where a namespace or an index may follow.
  written: `
  / /(pipeline|multi-exec|monitor)
  /(subscribe|psubscribe|info|expiretime|pexpiretime|hexpire|hexpireat|hpexpire|hpexpireat|lmpop|rpoplpush)(|/{+})
  /(zdiff|zinter|zrandmember|zrangebylex|zrangebyscore|zrangestore|zrevrange|zrevrangebyscore|xpending|xtrim)(|/{+})
  /(upsert|upsert-data|query|query-data|fetch|range|update|delete|reset|search|delete-namespace|delete-index)(|/{+})
  /(resumable-query|resumable-query-data)(|/{+}) /(resumable-query-next|resumable-query-end|list-namespaces)`,
};

export default {
  packages: {
    // Only this product has a spec. The package puts its other paths together at run time.
    '@sanity/client@8.16.0': {
      files: /^src\/context\/openapi\.json$/,
      call: /(?="\/\{apiVersion\}\/)/g,
      expand: (path: string) => path.replace('/{apiVersion}', ''),
    },
  },
  written: `
  /data/(query|mutate|actions|listen|export|live/events)/{dataset} /data/doc/{dataset}/{+}
  /data/history/{dataset}/(documents|transactions)(|/{+}) /data/references/{dataset}/documents/{}/to
  /assets/(images|files)/{dataset} /graphql/{dataset}/{} /apis/graphql(|/{dataset}/{})
  /agent/action/(generate|patch|prompt|transform|translate)/{dataset} /(ping|check/cors|user-applications)
  (|/projects/{})/datasets(|/{dataset}(|/copy|/acl|/grants|/tags|/settings/embeddings)) /users/(me|{})
  /projects(|/{}|/{}/(cors|tokens|roles|users|acl|features|permissions)(|/{})) /organizations(|/{})
  /hooks/projects/{}(|/{}|/{}/(attempts|messages)) /jobs/{}(|/listen) /auth/(id|logout|providers|fetch)
  /schedules/{}/{dataset}(|/{}|/{}/publish) /access/(project|organization)/{}/(roles|users|robots|invites)(|/{})
  /embeddings-index/({dataset}|{dataset}/{}|query/{dataset}/{})
  /(media-libraries|canvases|dashboards)/{}/(query|mutate|actions|listen|upload|doc/{+}|assets/(images|files))
  /media-libraries/{}/video/{}/playback-info /collaboration/comments(|/query|/listen|/{})
  /blueprints/stacks(|/{}) /functions/({}/invoke|durables/callback/{}/{})`,
};

export default {
  packages: {
    'jira.js@6.2.0': {
      files: /^dist\/\w+\/api\/.*\.js$/,
      call: /^\s+url:/gm,
      known: /^parameters\.url/,
      expand: (path: string) => path.replace(/^\/rest\/api\/\w+/, ''),
    },
  },
  written: `
  /oauth/token(|/accessible-resources) /me /graphql /search
  /wiki/api/v2/(pages|blogposts|spaces|attachments|labels|footer-comments|inline-comments)(|/{})
  /wiki/api/v2/pages/{}/(children|attachments|labels|versions) /wiki/api/v2/spaces/{}/pages
  /wiki/rest/api/(search|content/search|content|content/{}|content/{}/child/attachment|space|space/{})`,
};

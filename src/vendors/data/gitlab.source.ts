export default {
  packages: {
    // The package's other paths are put together at run time.
    '@gitbeaker/core@43.8.0': {
      files: /^dist\/index\.mjs$/,
      call: /endpoint(?=`(?:projects|groups|users?|admin|runners|snippets)\/)/g,
      base: '/api/v4',
    },
  },
  written: `
  /api/graphql /oauth/token /api/v4/(projects|groups|users|user|issues|merge_requests|search|version|todos)
  /api/v4/(projects|groups)/{}/(members|labels|milestones|variables|hooks|badges|wikis|access_tokens)(|/{})
  /api/v4/(projects|groups)/{}/(members/all|members/all/{}|issues|merge_requests|search)
  /api/v4/projects/{}/(issues|merge_requests|snippets)/{}/(notes|discussions|award_emoji)(|/{})
  /api/v4/projects/{}/(issues|merge_requests)/{}/discussions/{}/notes(|/{})
  /api/v4/projects/{}/(pipelines|jobs|events|repository/commits/{}/discussions)`,
};

const algolia = {
  files: /^dist\/builds\/node\.js$/,
  call: /requestPath =/g,
  // The method for a request of the user's own making.
  expand: (path: string) => (path === '/{path}' ? [] : path),
};

export default {
  packages: {
    '@algolia/client-search@5.67.0': algolia,
    '@algolia/recommend@5.67.0': algolia,
    '@algolia/client-analytics@5.67.0': algolia,
    '@algolia/client-insights@5.67.0': algolia,
  },
  // Routes that older SDKs call.
  written: `/1/isalive /1/indexes/{}/keys(|/{}) /1/places/query /2/abtests(|/{}|/{}/stop)`,
};

import { reader, type Layout, type Reader } from '../../../scripts/vendors/layouts';

/** Names the parameters that Apidepth's SDKs name, so that both give the same template. */
function githubReader(layout: Layout): Reader {
  const read = reader({ ...layout, spanning: /^(?:path|dir|ref|branch|tag|basehead|commit_sha|tree_sha)$/ });
  return (text) =>
    read(text).map((route) =>
      route
        .replace('/repos/{}/{}', '/repos/{owner}/{repo}')
        .replace(/\{repo\}\/(pulls|issues)\/\{\}/, '{repo}/$1/{number}')
        .replace('{}...{}', '{+}')
        .replace('/users/{}', '/users/{username}'),
    );
}

const octokitMethods = githubReader({
  files: /^dist-src\/generated\/endpoints\.js$/,
  call: /(?="[A-Z]+ \/)/g,
  expand: (endpoint) => endpoint.split(' ')[1]!,
});

export default {
  packages: {
    '@octokit/openapi-types@30.0.0': githubReader({ files: /^types\.d\.ts$/, call: /^ {2}(?="\/)/gm }),
    '@octokit/plugin-rest-endpoint-methods@18.0.0': octokitMethods,
    '@octokit/plugin-rest-endpoint-methods@17.0.0': octokitMethods,
  },
};

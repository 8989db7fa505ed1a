import type { PackageText } from './package-text';
import { readPaths, toRoute } from './read-paths';

export interface Source {
  readonly vendor: string;
  /** A second version of one package adds the routes that older applications still call. */
  readonly packages: Readonly<Record<string, Reader>>;
}

type Reader = (files: PackageText) => string[];

interface Layout {
  readonly files: RegExp;
  /** Ends where the path's string literal starts. */
  readonly call: RegExp;
  /** What may stand in place of a literal, such as a URL that the API itself returned. */
  readonly known?: RegExp;
  readonly base?: string;
  readonly spanning?: RegExp;
  /** Gives the paths that one literal stands for. */
  readonly expand?: (path: string) => string | string[];
}

function reader({ files, call, known, base = '', spanning, expand = (path) => path }: Layout): Reader {
  return (text) =>
    readPaths(text(files), call, known)
      .flatMap(expand)
      .map((path) => toRoute(`${base}/${path}`, spanning));
}

const STAINLESS: Layout = {
  files: /^resources\/.*\.mjs$/,
  call: /_client\s*\.(?:get|post|put|patch|delete|getAPIList)\((?:path ?)?/g,
  known: /^batch\.results_url/,
};
const FERN = { call: /core\.url\.join\([^\n]*?(?:Environment\.\w+|\)\)), (?=["`])|core\.url\.join\(/g };
const OPENAPI_GENERATOR = { call: /const localVarPath =/g };

const readResend: Reader = (text) => {
  const files = text(/^dist\/index\.mjs$/);
  // Most paths reach the call through a variable, so this takes every literal that starts like one.
  const paths = readPaths(files, /(?<=[(?:=] ?)(?=["`](?:\/[a-z]|\$\{inboxPath\}))/g);
  const direct = readPaths(files, /this\.resend\.(?:get|post|put|patch|delete)\(/g, /^(?:url|path),/);
  return [...paths, ...direct].map((path) =>
    toRoute(path.replace('${inboxPath}', '/inboxes/{}').replace(/\$\{getPagination.*/, '')),
  );
};

const readTwilio: Reader = (text) => {
  const key = (path: string): string => path.replaceAll('_', '').toLowerCase();
  const versions = new Map(
    text(/^lib\/rest\/\w+\/[A-Z]\w*\.js$/).map((file) => [
      key(file.path.replace(/\.js$/, '')),
      readPaths([file], /super\(domain,/g)[0],
    ]),
  );
  return text(/^lib\/rest\/\w+\/\w+\/.*\.js$/).flatMap((file) => {
    const uris = readPaths([file], /\._uri =/g).filter((uri) => uri !== '');
    const version = versions.get(key(file.path.split('/', 4).join('/')));
    if (uris.length > 0 && version === undefined) throw new Error(`cannot find the version of ${file.path}`);
    return uris.map((uri) => toRoute(`${version}/${uri}`));
  });
};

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

/** The code builds optional segments at run time; the comment above each route lists every form. */
const readDiscord: Reader = (text) => {
  const [{ text: code }] = text(/^rest\/v10\/index\.js$/) as [{ path: string; text: string }];
  const routes = code.slice(code.indexOf('exports.Routes = {'), code.indexOf('exports.CDNRoutes = {'));
  return readPaths([{ path: 'rest/v10/index.js', text: routes }], /^ +\* - [A-Z]+ /gm).map((path) =>
    toRoute(path),
  );
};

const readTelegram: Reader = (text) =>
  text(/^methods\.d\.ts$/).flatMap((file) =>
    [...file.text.matchAll(/^ {4}(\w+)\(/gm)].map(([, method]) => `/bot{token}/${method}`),
  );

/** The compiled code writes `/a/${id}/b` as `"/a/".concat(id, "/b")`. */
const readPostmark: Reader = (text) => {
  const files = text(/^dist\/client\/(?:Server|Account)Client\.js$/).map((file) => ({
    ...file,
    text: file.text.replace(/"([^"\n]*)"((?:\.concat\([^()]*\))+)/g, (_, start: string, calls: string) => {
      const rest = calls.replace(/\.concat\([^,)]+(?:, "([^"]*)")?\)/g, '{}$1');
      return `"${start}${rest}"`;
    }),
  }));
  return readPaths(files, /this\.processRequestWith(?:out)?Body\([\w.]+,/g).map((path) => toRoute(path));
};

const openai = reader({ ...STAINLESS, base: '/v1' });
const octokitMethods = githubReader({
  files: /^dist-src\/generated\/endpoints\.js$/,
  call: /(?="[A-Z]+ \/)/g,
  expand: (endpoint) => endpoint.split(' ')[1]!,
});

export const SOURCES: readonly Source[] = [
  {
    vendor: 'stripe',
    packages: {
      'stripe@23.4.0': reader({ files: /^esm\/resources\/.*\.js$/, call: /\._makeRequest\('\w+',/g }),
    },
  },
  { vendor: 'openai', packages: { 'openai@7.74.1': openai, 'openai@6.49.0': openai } },
  { vendor: 'anthropic', packages: { '@anthropic-ai/sdk@1.23.0': reader(STAINLESS) } },
  { vendor: 'twilio', packages: { 'twilio@6.3.1': readTwilio } },
  { vendor: 'resend', packages: { 'resend@6.45.0': readResend } },
  {
    vendor: 'github',
    packages: {
      '@octokit/openapi-types@30.0.0': githubReader({ files: /^types\.d\.ts$/, call: /^ {2}(?="\/)/gm }),
      '@octokit/plugin-rest-endpoint-methods@18.0.0': octokitMethods,
      '@octokit/plugin-rest-endpoint-methods@17.0.0': octokitMethods,
    },
  },
  { vendor: 'groq', packages: { 'groq-sdk@1.6.0': reader(STAINLESS) } },
  {
    vendor: 'cloudflare',
    packages: {
      'cloudflare@7.3.0': reader({
        ...STAINLESS,
        base: '/client/v4',
        spanning: /^(?:objectKey|keyName|modelName)$/,
        expand: (path) => ['accounts', 'zones'].map((scope) => path.replace('${accountOrZone}', scope)),
      }),
    },
  },
  { vendor: 'square', packages: { 'square@46.0.0': reader({ ...FERN, files: /^api\/.*Client\.js$/ }) } },
  {
    vendor: 'intercom',
    packages: { 'intercom-client@7.0.3': reader({ ...FERN, files: /^dist\/cjs\/api\/.*Client\.js$/ }) },
  },
  {
    vendor: 'auth0',
    packages: {
      'auth0@7.1.0': reader({
        ...FERN,
        files: /^dist\/cjs\/management\/api\/.*Client\.js$/,
        base: '/api/v2',
      }),
    },
  },
  {
    vendor: 'cohere',
    packages: { 'cohere-ai@8.1.0': reader({ ...FERN, files: /^(?:api\/.*\/)?Client\.js$/ }) },
  },
  {
    vendor: 'plaid',
    packages: { 'plaid@47.0.0': reader({ ...OPENAPI_GENERATOR, files: /^dist\/api\.js$/ }) },
  },
  {
    vendor: 'hubspot',
    packages: {
      '@hubspot/api-client@14.0.1': reader({
        ...OPENAPI_GENERATOR,
        files: /^lib\/codegen\/.*Api\.js$/,
        spanning: /^path$/,
      }),
    },
  },
  {
    vendor: 'datadog',
    packages: {
      '@datadog/datadog-api-client@1.64.0': reader({
        ...OPENAPI_GENERATOR,
        files: /^dist\/packages\/.*Api\.js$/,
      }),
    },
  },
  {
    vendor: 'okta',
    packages: {
      '@okta/okta-sdk-nodejs@8.1.0': reader({
        files: /^src\/generated\/apis\/.*Api\.js$/,
        call: /const path =/g,
      }),
    },
  },
  {
    vendor: 'slack',
    packages: {
      '@slack/web-api@8.8.0': reader({
        files: /^dist\/methods\.js$/,
        call: /bindApiCall\w*\(this,/g,
        base: '/api',
      }),
    },
  },
  { vendor: 'discord', packages: { 'discord-api-types@0.38.62': readDiscord } },
  { vendor: 'telegram', packages: { '@grammyjs/types@5.0.0': readTelegram } },
  {
    vendor: 'notion',
    packages: {
      '@notionhq/client@5.26.0': reader({
        files: /^build\/src\/api-endpoints\/.*\.js$/,
        call: /path: \(\w*\) =>/g,
        base: '/v1',
      }),
    },
  },
  {
    vendor: 'mistral',
    packages: {
      '@mistralai/mistralai@2.7.0': reader({ files: /^esm\/funcs\/.*\.js$/, call: /pathToFunc\(/g }),
    },
  },
  {
    vendor: 'atlassian',
    packages: {
      'jira.js@6.2.0': reader({
        files: /^dist\/\w+\/api\/.*\.js$/,
        call: /^\s+url:/gm,
        known: /^parameters\.url/,
        expand: (path) => path.replace(/^\/rest\/api\/\w+/, ''),
      }),
    },
  },
  {
    vendor: 'paypal',
    packages: {
      '@paypal/paypal-server-sdk@2.5.0': reader({
        files: /^src\/controllers\/.*\.ts$/,
        call: /appendTemplatePath|createRequest\(\s*'\w+',/g,
      }),
    },
  },
  { vendor: 'postmark', packages: { 'postmark@5.1.0': readPostmark } },
  {
    vendor: 'shopify',
    packages: {
      '@shopify/shopify-api@15.0.0': reader({
        files: /^rest\/admin\/.*\.ts$/,
        call: /"ids": \[.*\], "path":/g,
      }),
    },
  },
  {
    vendor: 'gitlab',
    packages: {
      // The package's other paths are put together at run time. The common ones are in the vendor's entry.
      '@gitbeaker/core@43.8.0': reader({
        files: /^dist\/index\.mjs$/,
        call: /endpoint(?=`(?:projects|groups|users?|admin|runners|snippets)\/)/g,
        base: '/api/v4',
      }),
    },
  },
];

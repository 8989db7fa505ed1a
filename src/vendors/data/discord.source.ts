import type { Reader } from '../../../scripts/vendors/layouts';
import { readPaths, toRoute } from '../../../scripts/vendors/read-paths';

/** The code builds optional segments at run time; the comment above each route lists every form. */
const readDiscord: Reader = (text) => {
  const [{ text: code }] = text(/^rest\/v10\/index\.js$/) as [{ path: string; text: string }];
  const routes = code.slice(code.indexOf('exports.Routes = {'), code.indexOf('exports.CDNRoutes = {'));
  return readPaths([{ path: 'rest/v10/index.js', text: routes }], /^ +\* - [A-Z]+ /gm).map((path) =>
    toRoute(path),
  );
};

export default { packages: { 'discord-api-types@0.38.62': readDiscord } };

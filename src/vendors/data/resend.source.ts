import type { Reader } from '../../../scripts/vendors/layouts';
import { readPaths, toRoute } from '../../../scripts/vendors/read-paths';

const readResend: Reader = (text) => {
  const files = text(/^dist\/index\.mjs$/);
  // Most paths reach the call through a variable, so this takes every literal that starts like one.
  const paths = readPaths(files, /(?<=[(?:=] ?)(?=["`](?:\/[a-z]|\$\{inboxPath\}))/g);
  const direct = readPaths(files, /this\.resend\.(?:get|post|put|patch|delete)\(/g, /^(?:url|path),/);
  return [...paths, ...direct].map((path) =>
    toRoute(path.replace('${inboxPath}', '/inboxes/{}').replace(/\$\{getPagination.*/, '')),
  );
};

export default { packages: { 'resend@6.45.0': readResend } };

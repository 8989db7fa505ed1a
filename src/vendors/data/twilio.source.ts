import type { Reader } from '../../../scripts/vendors/layouts';
import { readPaths, toRoute } from '../../../scripts/vendors/read-paths';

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

export default { packages: { 'twilio@6.3.1': readTwilio } };

import { execFileSync } from 'node:child_process';

// The generator is asynchronous and its users are not, so it runs in a process of its own.
const GENERATE = `
  require(process.argv[1])
    .generate([{ name: 'commonName', value: 'localhost' }], { keyType: 'ec', algorithm: 'sha256' })
    .then((pems) => console.log(JSON.stringify({ key: pems.private, cert: pems.cert })));
`;

// Kept in the environment, so that child processes trust their parent's servers.
process.env.TEST_CERTIFICATE ??= execFileSync(
  process.execPath,
  ['-e', GENERATE, require.resolve('selfsigned')],
  {
    encoding: 'utf8',
    env: { ...process.env, NODE_OPTIONS: '' },
  },
);

/** A self-signed key and certificate, made for this run. */
export const certificate: { key: string; cert: string } = JSON.parse(process.env.TEST_CERTIFICATE);

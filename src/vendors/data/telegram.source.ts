import type { Reader } from '../../../scripts/vendors/layouts';

const readTelegram: Reader = (text) =>
  text(/^methods\.d\.ts$/).flatMap((file) =>
    [...file.text.matchAll(/^ {4}(\w+)\(/gm)].map(([, method]) => `/bot{token}/${method}`),
  );

export default { packages: { '@grammyjs/types@5.0.0': readTelegram } };

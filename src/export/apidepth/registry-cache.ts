import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { PACKAGE_NAME } from '../../base/version';

const FORMAT = 1;
const MAX_FILE_BYTES = 1_000_000;
const WRITABLE_BY_OTHERS = 0o022;

/** Ties a file to a key without holding it: the registry lists one customer's own vendors. */
const accountOf = (apiKey: string): string =>
  createHash('sha256').update(`${PACKAGE_NAME}:${apiKey}`).digest('hex').slice(0, 16);

export function defaultCachePath(apiKey: string): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const caches = XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache');
  return join(caches, PACKAGE_NAME, `registry-${accountOf(apiKey)}.json`);
}

function readPrivateFile(path: string): string {
  // Without O_NONBLOCK, opening a named pipe would hang the application.
  const file = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    const stats = fs.fstatSync(file);
    if (!stats.isFile() || stats.size > MAX_FILE_BYTES) throw new Error('it is too large, or not a file');
    const user = process.geteuid?.();
    const trustedOwner = stats.uid === user || stats.uid === 0;
    if (user !== undefined && (!trustedOwner || stats.mode & WRITABLE_BY_OTHERS)) {
      throw new Error('another user can write to it');
    }
    return fs.readFileSync(file, 'utf8');
  } finally {
    fs.closeSync(file);
  }
}

/** The stored reply, or undefined if there is none for this key. Throws for a file that cannot be trusted. */
export function readCache(path: string, apiKey: string): unknown {
  if (!fs.existsSync(path)) return undefined;
  const stored = JSON.parse(readPrivateFile(path));
  if (stored?.format !== FORMAT) throw new Error(`it is not in format ${FORMAT}`);
  return stored.account === accountOf(apiKey) ? stored.registry : undefined;
}

/** Readers see the old file or the new one, never a part. Synchronous, so that an exit leaves no draft. */
export function writeCache(path: string, apiKey: string, registry: unknown): void {
  const content = JSON.stringify({ format: FORMAT, account: accountOf(apiKey), registry });
  const existing = fs.lstatSync(path, { throwIfNoEntry: false });
  // A rename would replace a device such as /dev/null.
  if (existing && !existing.isFile() && !existing.isSymbolicLink()) throw new Error('it is not a file');
  const draft = `${path}.${randomUUID()}`;
  fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    fs.writeFileSync(draft, content, { flag: 'wx', mode: 0o600 });
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

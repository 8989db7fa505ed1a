// The event loop's pause at a vendor's first call. `tsx bench/first-call.ts [VENDOR…]` prints it.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { routesOf } from '../src/vendors/catalog-routes';
import { catalogVendors } from '../src/vendors/catalog-vendors';
import { expandChoices } from '../src/vendors/choices';
import type { CatalogVendor } from '../src/vendors/entry';

const ROUNDS = 3;

/** Before the call, the process has called another vendor, has been idle for 100 ms, or has only just imported. */
export type Before = 'call' | 'idle' | 'import';

export interface FirstCall {
  readonly vendor: string;
  /** The least of the rounds, since a busy machine only ever adds. */
  readonly wallMs: number;
  readonly cpuMs: number;
}

/** Publishes the message by which undici announces a request, so that only our handler is timed. */
const CHILD = `
  const { ApidepthInstrumentation } = require(process.argv[1]);
  new ApidepthInstrumentation();
  const created = require('node:diagnostics_channel').channel('undici:request:create');
  const [origin, path, before] = process.argv.slice(2);
  const post = (origin, path) => created.publish({ request: { origin, path, method: 'POST', headers: [] } });
  function call() {
    if (before === 'call') post(origin.includes('notion') ? 'https://api.stripe.com' : 'https://api.notion.com', '/v1/files');
    isSeen = false;
    // A process that calls fetch has loaded these already.
    new URL(origin), performance.now();
    // The garbage of the import is not this call's.
    gc();
    const [cpu, start] = [process.cpuUsage(), performance.now()];
    post(origin, path);
    const [wallMs, { user, system }] = [performance.now() - start, process.cpuUsage(cpu)];
    console.log(JSON.stringify({ wallMs, cpuMs: (user + system) / 1000 }));
    process.exit(isSeen ? 0 : 1);
  }
  let isSeen = false;
  require('node:diagnostics_channel').subscribe('apidepth-otel:call-start', () => (isSeen = true));
  if (before === 'import') call();
  else setTimeout(call, 100);
`;

/** The deepest route, which opens the most of the table. */
function hardestCall(vendor: CatalogVendor): [origin: string, path: string] {
  const [host, ...prefix] = expandChoices(vendor.hosts[0]!)[0]!.split('/');
  const depth = (route: string): number => route.split('/').length;
  const route = routesOf(vendor)
    .filter((each) => each.startsWith(['', ...prefix].join('/')))
    .reduce((deepest, each) => (depth(each) > depth(deepest) ? each : deepest), `/${prefix.join('/')}`);
  return [
    `https://${host!.replace(/[*?]/g, 'acme').replace('#', 'us-east-1')}`,
    route.replace(/\{.*?\}/g, 'x1'),
  ];
}

/** Needs a build. Gives the slowest vendor first. */
export function measureFirstCalls(before: Before, names: readonly string[] = []): FirstCall[] {
  return catalogVendors()
    .filter(({ name }) => names.length === 0 || names.includes(name))
    .map((vendor) => {
      const args = [
        '--single-threaded',
        '--expose-gc',
        '-e',
        CHILD,
        join(__dirname, '..'),
        ...hardestCall(vendor),
        before,
      ];
      const runs = Array.from(
        { length: ROUNDS },
        () => JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as FirstCall,
      );
      const least = (key: 'wallMs' | 'cpuMs'): number => Math.min(...runs.map((run) => run[key]));
      return { vendor: vendor.name, wallMs: least('wallMs'), cpuMs: least('cpuMs') };
    })
    .sort((a, b) => b.cpuMs - a.cpuMs);
}

if (require.main === module) {
  for (const { vendor, wallMs, cpuMs } of measureFirstCalls('call', process.argv.slice(2))) {
    console.log(`${vendor.padEnd(24)} ${wallMs.toFixed(1)} ms, ${cpuMs.toFixed(1)} ms of CPU`);
  }
}

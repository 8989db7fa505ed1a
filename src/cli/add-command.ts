import type { Command } from 'commander';
import { splitParts } from '../config/typed-text';
import { VENDOR_NAME } from '../config/vendor-options';
import { parseHostRule } from '../vendors/host-rule';
import { addVendor } from './add/add-vendor';

function add(name: string, file: string, { host = [] }: { host?: string[] }, command: Command): void {
  if (!VENDOR_NAME.test(name.trim())) command.error('error: <name> must be 1 to 100 printable characters');
  // A wrong one is not repeated, because it may hold a secret.
  const hosts = host.map(
    (text) =>
      parseHostRule(text) ??
      command.error(
        'error: --host must be a host such as api.example.com, *.example.com or localhost:8080/api',
      ),
  );
  process.stdout.write(`${addVendor(name.trim(), file, hosts).join('\n')}\n`);
}

export function addAddCommand(program: Command): void {
  program
    .command('add')
    .summary('add a vendor from its OpenAPI or Swagger file')
    .description(
      "Write a vendor's hosts and routes into the config file: the one that APIDEPTH_CONFIG names, else " +
        'apidepth.config.json. The file keeps its other settings and comments. Nothing is fetched.',
    )
    .argument('<name>', "the vendor's name, such as acme")
    .argument('<file>', 'OpenAPI 3 or Swagger 2, as JSON or YAML')
    .option(
      '--host <host>',
      "use this host in place of the file's servers; may be repeated",
      (text: string, earlier?: string[]) => [...(earlier ?? []), ...splitParts(text)],
    )
    .action(add);
}

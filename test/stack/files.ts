// The pipeline's files, as the tests read them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';

export const ROOT = join(__dirname, '../..');

export const readText = (file: string) => readFileSync(join(ROOT, file), 'utf8');
export const readYaml = (file: string) => parse(readText(file));

export const compose = readYaml('docker-compose.yml');
export const dashboard = JSON.parse(readText('otel-collector/grafana/dashboards/vendors.json'));

const RULE_FILES = ['recording', 'alerts'].map((name) => `otel-collector/prometheus/rules/${name}.yaml`);
export const ruleGroups = RULE_FILES.flatMap((file) => readYaml(file).groups);
export const recordingRules = ruleGroups.flatMap((group) => group.rules).filter((rule) => rule.record);
export const alertRules = ruleGroups.flatMap((group) => group.rules).filter((rule) => rule.alert);

/** The file of this repository that a service sees at `path`. */
export function mountedAt(service: string, path: string): string {
  for (const volume of compose.services[service].volumes) {
    const [source, target] = volume.split(':');
    if (source.startsWith('./') && `${path}/`.startsWith(`${target}/`)) {
      return join(ROOT, source, path.slice(target.length));
    }
  }
  throw new Error(`docker-compose.yml mounts nothing at ${path} in ${service}`);
}

/** Each `--config` of the Collector, as a file of this repository. */
export const collectorConfigs = (): string[] =>
  compose.services.collector.command.map((flag) => mountedAt('collector', flag.split('=')[1]));

/** The value of a flag that compose starts a service with. */
export const flagOf = (service: string, name: string): string =>
  compose.services[service].command.find((flag) => flag.startsWith(`${name}=`)).slice(name.length + 1);

/** The config file that compose starts a service with. */
export function configOf(service: string): string {
  const flag = compose.services[service].command.find((argument) => argument.startsWith('--config'));
  return mountedAt(service, flag.split('=')[1]);
}

import { threadId } from 'node:worker_threads';
import {
  defaultResource,
  detectResources,
  envDetector,
  hostDetector,
  osDetector,
  processDetector,
  type Resource,
  type ResourceDetector,
  resourceFromAttributes,
} from '@opentelemetry/resources';
import { RandomIdGenerator } from '@opentelemetry/sdk-trace';
import { chosen, variable } from '../../config/destinations';

const INSTANCE_ID = 'service.instance.id';

/** In the shape of a UUID, without the cost of loading node:crypto. */
const randomId = (): string =>
  new RandomIdGenerator().generateTraceId().replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');

/** A later one wins over an earlier one. */
const DETECTORS: Readonly<Record<string, ResourceDetector>> = {
  host: hostDetector,
  os: osDetector,
  serviceinstance: { detect: () => ({ attributes: { [INSTANCE_ID]: randomId() } }) },
  process: processDetector,
  env: envDetector,
};

function detectors(): ResourceDetector[] {
  const name = 'OTEL_NODE_RESOURCE_DETECTORS';
  if (/\ball\b/i.test(variable(name) ?? '')) return Object.values(DETECTORS);
  // Without `process`, which exports the command line and whatever secret is on it.
  return chosen(name, Object.keys(DETECTORS), 'host,os,serviceinstance,env').map((each) => DETECTORS[each]!);
}

/** What tells this thread from the others that have inherited the same variables. */
function placeAmongWorkers(): string[] {
  // A thread cannot tell whether its process is a worker.
  if (threadId > 0) return [`pid-${process.pid}`, `thread-${threadId}`];
  if (!process.send) return [];
  // Loaded only here, because it reads NODE_CLUSTER_SCHED_POLICY, which the application may set after our start.
  const { worker }: typeof import('node:cluster').default = require('node:cluster');
  return [worker ? `worker-${worker.id}` : `pid-${process.pid}`];
}

/** Two senders of one id overwrite each other's counters, which a backend reads as a flood of calls. */
function withOwnInstanceId(resource: Resource): Resource {
  const given = envDetector.detect().attributes?.[INSTANCE_ID];
  const id = resource.getRawAttributes().find(([name]) => name === INSTANCE_ID)?.[1];
  const place = id === undefined || id === given ? placeAmongWorkers() : [];
  if (place.length === 0) return resource;
  const own = typeof id === 'string' ? [id, ...place].join('/') : randomId();
  return resource.merge(resourceFromAttributes({ [INSTANCE_ID]: own }));
}

export const describeProcess = (): Resource =>
  withOwnInstanceId(defaultResource().merge(detectResources({ detectors: detectors() })));

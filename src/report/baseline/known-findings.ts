import type { EndpointIdentity } from '../../facts/attribution';
import type { Finding } from '../summary/summary';

const SEVERITIES: readonly Finding['severity'][] = ['note', 'warning', 'problem'];

/** Without the names of its parameters, which a release of the catalog may change. */
const shapeOf = (text: string): string => text.replace(/(?<=\/):\w+/g, '_');

/** The first release knew no operation, so an endpoint without one stands for all of them. */
export function isSameEndpoint(before: EndpointIdentity, now: EndpointIdentity): boolean {
  return (
    before.method === now.method &&
    shapeOf(before.template) === shapeOf(now.template) &&
    (before.operation === undefined || before.operation === now.operation)
  );
}

/** Before 0.3.0 only its message said what a finding was about. */
function mentions(message: string, methodAndPath: string): boolean {
  const named = shapeOf(message).match(/\b[A-Z]+ \/\S*?(?=[,.;:]?(?:\s|$))/g);
  return !named || named.includes(shapeOf(methodAndPath));
}

function covers(before: Finding, route: string | undefined, endpoint: EndpointIdentity | undefined): boolean {
  if (before.endpoints || before.route !== undefined) {
    const isEndpoint =
      !endpoint || (before.endpoints?.some((each) => isSameEndpoint(each, endpoint)) ?? true);
    return isEndpoint && (before.route === undefined || route === undefined || before.route === route);
  }
  const names = [route, endpoint?.method && `${endpoint.method} ${endpoint.template}`];
  return names.every((name) => !name || mentions(before.message, name));
}

/** Whether `others` say the same of the same endpoints and route, and at least as gravely. Figures may differ. */
export function isAmong(
  others: readonly Finding[],
  { kind, vendor, severity, route, endpoints }: Finding,
): boolean {
  const alike = others.filter(
    (other) =>
      other.kind === kind &&
      other.vendor === vendor &&
      SEVERITIES.indexOf(other.severity) >= SEVERITIES.indexOf(severity),
  );
  return (endpoints?.length ? endpoints : [undefined]).every((endpoint) =>
    alike.some((other) => covers(other, route, endpoint)),
  );
}

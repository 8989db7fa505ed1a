// Just enough of an OTLP/HTTP receiver to show what a backend would get.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

interface Span {
  name: string;
  traceId: string;
  startTimeUnixNano: string;
  endTimeUnixNano: string;
  attributes: { key: string; value: Record<string, string | number | boolean> }[];
}

interface Export {
  resourceSpans?: { scopeSpans: { spans: Span[] }[] }[];
  resourceMetrics?: { scopeMetrics: { metrics: { name: string }[] }[] }[];
}

const KEPT_SPANS = 1000;

const plain = (value): string => value.arrayValue?.values.map(plain).join() ?? Object.values(value)[0];
const attributesOf = (span: Span) => new Map(span.attributes.map(({ key, value }) => [key, plain(value)]));

const milliseconds = (span: Span) =>
  Math.round((Number(span.endTimeUnixNano) - Number(span.startTimeUnixNano)) / 1e6);

/** The latest checkout with its vendor calls beneath it, and all that one of them holds. */
function describeCheckout(spans: Span[]): string[] {
  const checkout = spans.findLast(({ name }) => name.endsWith('/checkout'));
  if (!checkout) return [];
  const calls = spans
    .filter((span) => span !== checkout && span.traceId === checkout.traceId)
    .sort((a, b) => Number(a.startTimeUnixNano) - Number(b.startTimeUnixNano));
  const line = (text: string, span: Span) =>
    `  ${text.padEnd(56)}${String(milliseconds(span)).padStart(5)} ms`;
  const last = calls.at(-1) ?? checkout;
  return [
    '',
    'One of the traces:',
    line(checkout.name, checkout),
    ...calls.map((call) => line(`  ${attributesOf(call).get('apidepth.vendor')}  ${call.name}`, call)),
    '',
    `Its span ${last.name}:`,
    ...Array.from(attributesOf(last), ([key, value]) => `  ${key.padEnd(38)}${value}`),
  ];
}

export async function startReceiver(): Promise<{ url: string; describe(): string }> {
  const counts = new Map<string, number>();
  const metrics = new Set<string>();
  const latest: Span[] = [];

  function receive({ resourceSpans = [], resourceMetrics = [] }: Export): void {
    for (const span of resourceSpans.flatMap(({ scopeSpans }) => scopeSpans).flatMap(({ spans }) => spans)) {
      if (latest.push(span) > KEPT_SPANS) latest.shift();
      const attributes = attributesOf(span);
      if (!attributes.has('apidepth.vendor')) continue;
      const name = `${attributes.get('apidepth.vendor')}  ${span.name}`;
      const kind = `${name.padEnd(48)}${attributes.get('apidepth.outcome')}`;
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
    }
    for (const scope of resourceMetrics.flatMap(({ scopeMetrics }) => scopeMetrics)) {
      for (const { name } of scope.metrics) metrics.add(name);
    }
  }

  const server = createServer((request, response) => {
    json(request)
      .then((body) => receive(body as Export))
      .then(
        () => response.writeHead(200, { 'content-type': 'application/json' }).end('{}'),
        () => response.writeHead(400).end(),
      );
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    describe() {
      const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
      const kinds = [...counts].sort(([a], [b]) => a.localeCompare(b));
      const lines = [
        `The receiver got ${total} spans of vendor calls and ${metrics.size} metrics:`,
        ...kinds.map(([kind, count]) => `${String(count).padStart(5)}  ${kind}`),
        ...describeCheckout(latest),
      ];
      return lines.join('\n');
    },
  };
}

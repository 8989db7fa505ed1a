// Just enough of an OTLP/HTTP receiver to show what a backend would get.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';

interface Span {
  name: string;
  attributes: { key: string; value: Record<string, string | number | boolean> }[];
}

interface Export {
  resourceSpans?: { scopeSpans: { spans: Span[] }[] }[];
  resourceMetrics?: { scopeMetrics: { metrics: { name: string }[] }[] }[];
}

const attributesOf = (span: Span) =>
  new Map(span.attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

export async function startReceiver(): Promise<{ url: string; describe(): string }> {
  const counts = new Map<string, number>();
  const metrics = new Set<string>();
  let sample: Span | undefined;

  function receive({ resourceSpans = [], resourceMetrics = [] }: Export): void {
    for (const span of resourceSpans.flatMap(({ scopeSpans }) => scopeSpans).flatMap(({ spans }) => spans)) {
      const attributes = attributesOf(span);
      const [vendor, outcome] = ['apidepth.vendor', 'apidepth.outcome'].map((key) =>
        String(attributes.get(key)),
      );
      const kind = `${vendor}  ${span.name.padEnd(40)}${outcome}`;
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
      // This call has the most to hide: an owner, a repository and a number.
      if (span.name.includes('/issues/')) sample ??= span;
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
        `The receiver got ${total} spans and ${metrics.size} metrics:`,
        ...kinds.map(([kind, count]) => `${String(count).padStart(5)}  ${kind}`),
      ];
      if (sample) {
        lines.push('', `One of the spans, ${sample.name}:`);
        for (const [key, value] of attributesOf(sample)) lines.push(`  ${key.padEnd(30)}${value}`);
      }
      return lines.join('\n');
    },
  };
}

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Metadata, Server, ServerCredentials } from '@grpc/grpc-js';
import { REGISTER, script } from '../start/child';
import { certificate } from '../support/certificate';

/** A process that ends spans named `work-0.`, `work-1.` and so on, and then runs `rest`. */
export const spansThen = (count: number, rest = '') => [
  ...REGISTER,
  ...script(
    `for (let i = 0; i < ${count}; i++) trace.getTracer('shop').startSpan('work-' + i + '.').end(); ${rest}`,
  ),
];
export const namesIn = (body: unknown) => String(body).match(/work-\d+/g) ?? [];
export const namesUpTo = (count: number) =>
  Array.from({ length: count }, (_, index) => `work-${index}`).sort();

/** Keeps a process alive until its outbox is empty, and prints the counts. */
export const UNTIL_SETTLED = `const poll = setInterval(() => {
  const { spans } = startApidepth().stats();
  if (spans.queued === 0) clearInterval(poll), console.log(JSON.stringify(spans));
}, 50);`;

/** A protobuf field of under 128 bytes. */
export function field(number: number, ...parts: (string | Uint8Array | number[])[]) {
  const bytes = Buffer.concat(parts.map((part) => Buffer.from(part as string)));
  return Buffer.concat([Buffer.from([number * 8 + 2, bytes.length]), bytes]);
}

/** What a gRPC server sends to ask for a retry after so many seconds. */
export function retryInfo(seconds: number) {
  const metadata = new Metadata();
  const info = field(
    3,
    field(1, 'type.googleapis.com/google.rpc.RetryInfo'),
    field(2, field(1, [8, seconds])),
  );
  metadata.set('grpc-status-details-bin', Buffer.concat([Buffer.from([8, 8]), field(2, 'busy'), info]));
  return metadata;
}

/** grpc-js's server. `answer` gives a reply's bytes, or throws a status. */
export async function startGrpcBackend(
  answer: (attempt: number) => unknown = () => {},
  { credentials = ServerCredentials.createInsecure(), address = '127.0.0.1:0' } = {},
) {
  const requests: { signal: string; body: Buffer; metadata: any; at: number }[] = [];
  const server = new Server({ 'grpc.default_compression_algorithm': 2 });
  for (const signal of ['trace.v1.Trace', 'metrics.v1.Metrics']) {
    const handle = ({ request: body, metadata }, done) => {
      const attempt = requests.push({ signal, body, metadata: metadata.getMap(), at: performance.now() });
      void new Promise((resolve) => resolve(answer(attempt))).then(
        (reply) => done(null, reply ?? Buffer.alloc(0)),
        done,
      );
    };
    const path = `/opentelemetry.proto.collector.${signal}Service/Export`;
    server.register(
      path,
      handle,
      (bytes: any) => bytes,
      (bytes) => bytes,
      'unary',
    );
  }
  const port = await promisify(server.bindAsync.bind(server))(address, credentials);
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${port}`,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc',
  };
  return { port, requests, env, close: async () => server.forceShutdown() };
}

export const grpcTls = () =>
  ServerCredentials.createSsl(null, [
    { private_key: Buffer.from(certificate.key), cert_chain: Buffer.from(certificate.cert) },
  ]);

/** The test certificate, which is for `localhost`, as the files of both sides. */
export function certificateFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'certificates-'));
  for (const name of ['cert', 'key']) writeFileSync(join(folder, name), certificate[name]);
  const env = {
    OTEL_EXPORTER_OTLP_CERTIFICATE: join(folder, 'cert'),
    OTEL_EXPORTER_OTLP_CLIENT_CERTIFICATE: join(folder, 'cert'),
    OTEL_EXPORTER_OTLP_CLIENT_KEY: join(folder, 'key'),
  };
  return { folder, env, close: async () => rmSync(folder, { recursive: true }) };
}

type Keep = <Part extends { close(): Promise<unknown> }>(part: Part | Promise<Part>) => Promise<Part>;

/**
 * Declares tests that mostly wait, and so run side by side, a few at a time. What one gives to `keep` is closed
 * when it ends.
 */
export function sideBySide(tests: Record<string, (keep: Keep) => Promise<unknown>>, atOnce = 4) {
  const runs = new Map<string, Promise<unknown>>();
  async function run(name: string) {
    const parts: { close(): Promise<unknown> }[] = [];
    try {
      await tests[name](async (part) => (parts.push(await part), part));
    } finally {
      await Promise.all(parts.map((part) => part.close()));
    }
  }
  before(() => {
    // Under a filter, each chosen test starts itself.
    const grep = process.argv.some((arg) => /^(-g|--grep)$/.test(arg));
    const lanes: Promise<unknown>[] = [];
    for (const [index, name] of grep ? [] : Object.keys(tests).entries()) {
      const running = (index < atOnce ? Promise.resolve() : lanes[index % atOnce]).then(() => run(name));
      runs.set(name, running);
      lanes[index % atOnce] = running.catch(() => {});
    }
  });
  for (const name of Object.keys(tests)) it(name, () => runs.get(name) ?? run(name)).timeout(60_000);
}

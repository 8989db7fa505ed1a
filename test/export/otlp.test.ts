import assert from 'node:assert/strict';
import https from 'node:https';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { runNode } from '../start/child';
import { certificate } from '../support/certificate';
import { startProxy } from '../support/proxy';
import { listen, startHttpServer } from '../support/server';
import {
  UNTIL_SETTLED,
  certificateFiles,
  field,
  grpcTls,
  namesIn,
  namesUpTo,
  retryInfo,
  sideBySide,
  spansThen,
  startGrpcBackend,
} from './backends';

const SOON = { OTEL_METRICS_EXPORTER: 'none', OTEL_BSP_SCHEDULE_DELAY: '1' };
const at = (port: number) => ({ OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${port}` });
const send = (count: number, env: object, first = '') =>
  runNode(spansThen(count, first + UNTIL_SETTLED), { ...SOON, ...env });
const countsOf = ({ stdout }) => JSON.parse(stdout.trim().split('\n').at(-1));
const only = (counts: object) => ({ queued: 0, delivered: 0, rejected: 0, lost: 0, ...counts });
const stored = (requests: { body: Buffer }[]) => requests.flatMap(({ body }) => namesIn(body)).sort();

describe('export by OTLP', () => {
  sideBySide(
    {
      async 'stores each span once in a gRPC backend that answers in 4 s'(keep) {
        const backend = await keep(startGrpcBackend(() => sleep(4000)));
        const result = await send(30, { ...backend.env, OTEL_BSP_MAX_EXPORT_BATCH_SIZE: '5' });
        assert.deepEqual([stored(backend.requests), result.stderr], [namesUpTo(30), '']);
      },

      async 'waits for DNS look-ups of 2.5 s, in `test` too'(keep) {
        const backend = await keep(startHttpServer((_request, response) => response.end()));
        const slowly = `const { lookup } = dns; dns.lookup = (_name, ...rest) => setTimeout(lookup, 2500, '127.0.0.1', ...rest);`;
        const env = { OTEL_EXPORTER_OTLP_ENDPOINT: `http://localhost:${backend.port}` };
        const preload = `--import=data:text/javascript,import dns from 'node:dns'; ${slowly}`;
        const [sent, tested] = await Promise.all([
          send(1, env, slowly),
          runNode([preload, 'dist/cli/main.js', 'test'], env),
        ]);
        assert.deepEqual([countsOf(sent), tested.code], [only({ delivered: 1 }), 0]);
      },

      async 'waits as long as RetryInfo says, also for RESOURCE_EXHAUSTED'(keep) {
        const backend = await keep(
          startGrpcBackend((attempt) =>
            attempt > 1 ? undefined : Promise.reject({ code: 8, metadata: retryInfo(3) }),
          ),
        );
        assert.deepEqual(countsOf(await send(1, backend.env)), only({ delivered: 1 }));
        assert.ok(backend.requests[1].at - backend.requests[0].at >= 3000);
      },

      async 'gives up a gRPC call at its timeout, and sends it again'(keep) {
        const backend = await keep(
          startGrpcBackend((attempt) => (attempt === 1 ? new Promise(() => {}) : undefined)),
        );
        const result = await send(1, { ...backend.env, OTEL_EXPORTER_OTLP_TRACES_TIMEOUT: '1500' });
        assert.deepEqual(countsOf(result), only({ delivered: 1 }));
        assert.ok(backend.requests.length >= 2);
      },

      async 'counts what a gRPC backend rejects, and sends it headers and gzip'(keep) {
        const backend = await keep(startGrpcBackend(() => field(1, [8, 2], field(2, 'too old'))));
        const result = await send(5, {
          ...backend.env,
          OTEL_EXPORTER_OTLP_PROTOCOL: 'GRPC',
          OTEL_EXPORTER_OTLP_ENDPOINT: `127.0.0.1:${backend.port}`,
          OTEL_EXPORTER_OTLP_INSECURE: 'TRUE',
          OTEL_EXPORTER_OTLP_COMPRESSION: 'GZip',
          OTEL_EXPORTER_OTLP_HEADERS: 'X-Team=a%20b,x-key=general',
          OTEL_EXPORTER_OTLP_TRACES_HEADERS: 'X-Key=own',
          OTEL_LOG_LEVEL: 'DEBUG',
        });
        assert.deepEqual(countsOf(result), only({ delivered: 3, rejected: 2 }));
        assert.match(result.stdout, /reason for a partial success: too old\n/);
        const { metadata } = backend.requests[0];
        assert.deepEqual(
          [metadata['x-team'], metadata['x-key'], stored(backend.requests)],
          ['a b', 'own', namesUpTo(5)],
        );
      },

      async "shows a backend's reason as plain text, and only in the debug log"(keep) {
        const reason = 'no\u001b[2J such\ntenant: 5ecretKey-123';
        const grpc = await keep(startGrpcBackend(() => Promise.reject({ code: 3, details: reason })));
        const http = await keep(
          startHttpServer((_request, response) =>
            response
              .writeHead(400, { 'content-type': 'application/x-protobuf' })
              .end(Buffer.concat([Buffer.from([8, 3]), field(2, reason)])),
          ),
        );
        const debug = {
          OTEL_LOG_LEVEL: 'debug',
          OTEL_EXPORTER_OTLP_HEADERS: 'authorization=Bearer%205ecretKey-123',
        };
        assert.match(
          (await send(1, { ...grpc.env, ...debug })).stdout,
          /gRPC status 3: no \[2J such tenant: \[hidden\]\n/,
        );
        assert.match(
          (await send(1, { ...at(http.port), ...debug })).stdout,
          /HTTP 400: no \[2J such tenant: \[hidden\]\n/,
        );
        assert.doesNotMatch(JSON.stringify(await send(1, at(http.port))), /tenant/);
      },

      async 'goes through HTTPS_PROXY unless NO_PROXY names the host, over HTTP and gRPC'(keep) {
        const [proxy, files] = [await keep(startProxy()), await keep(certificateFiles())];
        const http = await keep(
          listen(https.createServer(certificate, (_request, response) => response.end())),
        );
        const grpc = await keep(startGrpcBackend(undefined, { credentials: grpcTls() }));
        for (const [{ port }, protocol, exempt] of [
          [http, 'http/protobuf', 'other.test'],
          [grpc, 'grpc', 'other.test'],
          [http, 'http/protobuf', 'localhost'],
        ] as const) {
          const result = await send(1, {
            ...files.env,
            HTTPS_PROXY: proxy.url,
            NO_PROXY: exempt,
            OTEL_EXPORTER_OTLP_ENDPOINT: `https://localhost:${port}`,
            OTEL_EXPORTER_OTLP_PROTOCOL: protocol,
          });
          assert.deepEqual([countsOf(result), result.stderr], [only({ delivered: 1 }), '']);
        }
        assert.deepEqual(
          proxy.seen,
          [http, grpc].map(({ port }) => `CONNECT localhost:${port}`),
        );
      },

      async 'reaches a gRPC backend on a Unix socket'(keep) {
        const address = `unix://${join((await keep(certificateFiles())).folder, 'otlp.sock')}`;
        const backend = await keep(startGrpcBackend(undefined, { address }));
        await send(1, { ...backend.env, OTEL_EXPORTER_OTLP_ENDPOINT: address });
        assert.deepEqual(stored(backend.requests), namesUpTo(1));
      },

      async "appends the signal's path to the general endpoint only, and samples by a name in any case"(
        keep,
      ) {
        const requests: string[] = [];
        const backend = await keep(
          startHttpServer(async (request, response) => {
            requests.push(`${request.url} ${namesIn(await buffer(request)).length}`);
            response.end();
          }),
        );
        const url = `http://127.0.0.1:${backend.port}/otlp/?team=1`;
        await send(1, { OTEL_EXPORTER_OTLP_ENDPOINT: url, HTTPS_PROXY: 'http://127.0.0.1:9' });
        await send(2, { OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: url });
        await send(3, { OTEL_EXPORTER_OTLP_ENDPOINT: url, OTEL_TRACES_SAMPLER: 'Always_Off' });
        assert.deepEqual(requests, ['/otlp/v1/traces?team=1 1', '/otlp/?team=1 2']);
      },
    },
    5,
  );
});

import { gunzipSync } from 'node:zlib';
import { startHttpServer } from '../test/support/server';

/** Takes whatever a subject exports, and counts it, so that one which records nothing cannot win. */
export async function startSink() {
  const received = { paths: new Set<string>(), bytes: 0, vendorMentions: 0 };
  const server = await startHttpServer(async (request, response) => {
    const sent = Buffer.concat(await request.toArray());
    response.end(request.url!.startsWith('/v0.') ? '{}' : '');
    received.paths.add(request.url!);
    if (request.url === '/v1/metrics') return;
    const body = request.headers['content-encoding'] === 'gzip' ? gunzipSync(sent) : sent;
    received.bytes += body.length;
    received.vendorMentions += body.toString('latin1').match(/api\.(?:github|openai)\.com/g)?.length ?? 0;
  });
  return { ...server, received };
}

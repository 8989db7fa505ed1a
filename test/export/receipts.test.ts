import assert from 'node:assert/strict';
import sinon from 'sinon';
import { receiptOf } from '../../src/export/apidepth/protocol';
import { destinationAt, otlpDestination } from '../../src/export/otlp/destination';
import { grpcReceipt, httpReceipt } from '../../src/export/otlp/receipts';
import { retryInfoMs } from '../../src/export/otlp/status';
import { field } from './backends';

const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
const those = (remedy: string, cases: any[], receipt: (each: any) => any) =>
  cases.filter((each) => receipt(each).remedy === remedy);

describe('a destination', () => {
  afterEach(() => sinon.restore());

  it("allows 10 s, and 2 s for a connect, or the exporter's timeout, which the batch processor's can shorten", () => {
    const limits = (allowedMs?: number, env = {}) => {
      sinon.stub(process, 'env').value(env);
      const { timeoutMs, connectMs } = destinationAt(
        new URL('http://localhost'),
        'text/plain',
        'traces',
        allowedMs,
      );
      return [timeoutMs, connectMs];
    };
    assert.deepEqual(limits(), [10_000, 2000]);
    assert.deepEqual(limits(20_000), [20_000, 20_000]);
    assert.deepEqual(limits(undefined, { OTEL_BSP_EXPORT_TIMEOUT: '30000' }), [10_000, 2000]);
    assert.equal(limits(20_000, { OTEL_BSP_EXPORT_TIMEOUT: '700' })[0], 700);
  });

  it("keeps its content type whatever the headers say, and follows gRPC's own proxy variables", () => {
    const env = { OTEL_EXPORTER_OTLP_HEADERS: 'Content-Type=text/plain', grpc_proxy: 'proxy.test:3128' };
    sinon.stub(process, 'env').value(env);
    const { headers, proxy } = otlpDestination('traces', 'application/grpc');
    assert.deepEqual([headers['content-type'], proxy?.url], ['application/grpc', 'http://proxy.test:3128']);
    assert.equal(otlpDestination('traces', 'application/json').proxy, undefined);
    Object.assign(env, { no_grpc_proxy: 'localhost' });
    assert.equal(otlpDestination('traces', 'application/grpc').proxy, undefined);
  });
});

describe('a receipt', () => {
  const grpc = (code: number) =>
    grpcReceipt({ status: 200, headers: { 'grpc-status': String(code) } }, () => 0);
  const otlp = (status: number) => httpReceipt({ status, headers: {} });
  const apidepth = (status: number) => receiptOf({ status, headers: {} }, new URL('https://collector.test'));

  it('asks for a retry after the gRPC codes that OTLP lists, and drops the batch after the others', () => {
    assert.deepEqual(those('retry', range(0, 16), grpc), [1, 4, 10, 11, 14, 15]);
    assert.deepEqual(those('drop-batch', range(0, 16), grpc), [2, 3, 5, 6, 7, 8, 9, 12, 13, 16]);
  });

  it("follows OTLP's and Apidepth's rules for each HTTP status", () => {
    assert.deepEqual(those('retry', range(200, 599), otlp), [408, 429, 502, 503, 504]);
    assert.deepEqual(those('retry', range(200, 599), apidepth), [408, 429, ...range(500, 599)]);
    assert.deepEqual(those('drop-all', range(200, 599), apidepth), [401, 403]);
    for (const receipt of [otlp, apidepth]) {
      assert.deepEqual(
        range(200, 599).filter((status) => 'rejected' in receipt(status)),
        range(200, 299),
      );
    }
  });

  it('asks for a retry after a fault of the network or the proxy, but not of TLS', () => {
    const passing = [
      'ECONNRESET',
      'ETIMEDOUT',
      'ENOTFOUND',
      'EHOSTUNREACH',
      'ERR_HTTP2_STREAM_ERROR',
      undefined,
    ];
    assert.deepEqual(
      those('retry', [...passing, 'CERT_HAS_EXPIRED', 'EPROTO'], (code) => httpReceipt({ code })),
      passing,
    );
  });

  it('does not take a 200 without a gRPC status for a delivery', () => {
    assert.equal((grpcReceipt({ status: 200, headers: {} }, () => 0) as any).remedy, 'drop-batch');
  });

  it('finds RetryInfo among other details, and none in a broken status', () => {
    const detail = (type: string) =>
      field(3, field(1, `x/google.rpc.${type}`), field(2, field(1, [8, 0x82, 1, 16, 0xc0, 0x84, 0x3d])));
    assert.equal(retryInfoMs(Buffer.concat([detail('QuotaFailure'), detail('RetryInfo')])), 130_001);
    for (const broken of [
      detail('QuotaFailure'),
      detail('RetryInfo').subarray(0, 9),
      Buffer.alloc(40, 0xff),
    ]) {
      assert.equal(retryInfoMs(broken), undefined);
    }
  });
});

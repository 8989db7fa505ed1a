import assert from 'node:assert/strict';
import fc from 'fast-check';
import { bodyReaderFor } from '../../../src/facts/bodies/body-reader';
import { compileFields } from '../../../src/facts/bodies/json-fields';
import { JsonScanner, OPAQUE } from '../../../src/facts/bodies/json-scanner';
import { runProgram } from '../../support/run-script';

const PATHS = ['model', 'usage.tokens', 'errors.[]', 'errors.[].usage.model', '[].model'];
const FIELDS = compileFields([...PATHS, 'query'].map((path) => [path, path] as const));

const tricky = fc.string({
  unit: fc.constantFrom(...'"\\{}[]:, \nu0é😀/'.match(/./gsu)!, '"model":"x"'),
  maxLength: 6,
});
const key = fc.oneof(fc.constantFrom('model', 'usage', 'tokens', 'errors', 'mode', 'models'), tricky);
const { container } = fc.letrec<any>((tie) => ({
  container: fc.oneof(
    fc.dictionary(key, tie('value'), { maxKeys: 5 }),
    fc.array(tie('value'), { maxLength: 3 }),
  ),
  value: fc.oneof({ maxDepth: 4 }, tricky, fc.jsonValue({ maxDepth: 0, stringUnit: 'grapheme-ascii' }), {
    weight: 3,
    arbitrary: tie('container'),
  }),
}));
const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 5 });

function valuesAt(value, [step, ...rest]: string[]): unknown[] {
  const isContainer = typeof value === 'object' && value !== null;
  if (step === undefined) return [isContainer ? OPAQUE : value];
  if (!isContainer || Array.isArray(value) !== (step === '[]')) return [];
  const next = step === '[]' ? value : Object.hasOwn(value, step) ? [value[step]] : [];
  return next.flatMap((each) => valuesAt(each, rest));
}

function scan(text: string, sizes: number[]) {
  const found = Object.fromEntries(PATHS.map((path) => [path, [] as unknown[]]));
  let query = '';
  const scanner = new JsonScanner(FIELDS, {
    onValue: (path, value) => found[path].push(value),
    textSink: (path) => (path === 'query' ? (code) => void (query += String.fromCharCode(code)) : undefined),
  });
  const bytes = Buffer.from(text);
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const to = Math.min(bytes.length, at + sizes[turn % sizes.length]);
    scanner.write(bytes, at, to);
    at = to;
  }
  return { found, query };
}

describe('the JSON scanner', () => {
  it('finds what JSON.parse finds, wherever the chunks end', () => {
    let hits = 0;
    const agrees = fc.property(
      container,
      fc.constantFrom('', ' ', '\t'),
      fc.boolean(),
      cuts,
      (value, indent, escapes, sizes) => {
        const plain = JSON.stringify(value, null, indent);
        const text = escapes ? plain.replaceAll('mod', 'm\\u006fd') : plain;
        const expected = Object.fromEntries(
          PATHS.map((path) => [path, valuesAt(JSON.parse(text), path.split('.'))]),
        );
        hits += Object.values(expected).flat().length;
        assert.deepEqual(scan(text, sizes).found, expected);
      },
    );
    fc.assert(agrees, { seed: 11, numRuns: 3000 });
    assert.ok(hits > 300, `${hits}`);
  });

  it('gives a long text as JSON.parse does', () => {
    const agrees = fc.property(fc.string({ unit: 'binary-ascii', size: 'large' }), cuts, (query, sizes) => {
      const { found, query: read } = scan(JSON.stringify({ query, model: 1 }), sizes);
      assert.deepEqual([read, found.model], [query, [1]]);
    });
    fc.assert(agrees, { seed: 11, numRuns: 200 });
  });

  it('keeps no long value', () => {
    assert.deepEqual(scan(JSON.stringify({ model: 'x'.repeat(257) }), [50]).found.model, [OPAQUE]);
  });
});

describe('the readers of bodies', () => {
  it('find in whole events, which they may skip, what they find byte by byte', () => {
    const event = fc.constantFrom(
      'data: {"model":"gpt-4o","choices":[{"delta":{"content":"a"}}],"usage":null}',
      'data: {"model":"other","choices":[],"usage":{"prompt_tokens":3,"completion_tokens":4}}',
      'data: {"\\u0075sage" : {"completion_tokens":5}}',
      'data: {"choices":[],\ndata: "x_groq":{"usage":{"prompt_tokens":6}}}',
      'data: {"error":{"code":"overloaded"}}',
      'data: {"choices":[{"delta":{"content":"cut',
      'data: {"type":"response.completed"}',
      'data: {"choices":[{"delta":{},"finish_reason":null}],"service_tier":"default"}',
      'data: {"choices":[{"delta":{},"finish_reason": "length"}]}',
      'data: {"choices":[{"error":{"message":"lost"}}]}',
      'event: error\ndata: {}',
      ': keep-alive',
      'data: [DONE]',
    );
    function read(chunks: Buffer[]) {
      const request: any = { method: 'POST', header() {}, destination: { path: '/' } };
      const endpoint: any = {
        vendor: { name: 'openai', bodies: ['openai'] },
        template: '/v1/chat/completions',
      };
      const reader = bodyReaderFor(request, endpoint)!;
      reader.wantsReply({ status: 200, header: () => undefined, at: 0 });
      for (const chunk of chunks) reader.onReplyChunk(chunk);
      return reader.finish();
    }
    const agrees = fc.property(fc.array(fc.tuple(event, fc.nat(90)), { maxLength: 6 }), (events) => {
      const chunks = events
        .map(([text, cut]) => [Buffer.from(`${text}\n\n`), cut] as const)
        .flatMap(([bytes, cut]) => [bytes.subarray(0, cut), bytes.subarray(cut)]);
      assert.deepEqual(read(chunks), read(Array.from(Buffer.concat(chunks), (byte) => Buffer.of(byte))));
    });
    fc.assert(agrees, { seed: 11, numRuns: 1000 });
  });

  it('take mangled and endless input in a heap of 32 MB', async () => {
    const { code, stdout, stderr } = await runProgram(process.execPath, [
      '--max-old-space-size=32',
      '--import=tsx',
      'test/facts/bodies/fuzz.cjs',
    ]);
    assert.deepEqual([code, stderr, stdout], [0, '', '4012 calls\n']);
  }).timeout(120_000);
});

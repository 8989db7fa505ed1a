// Feeds the readers seeded mutations of real shapes, then bodies that never close. A throw ends the run.
const { gzipSync } = require('node:zlib');
const { bodyReaderFor } = require('../../../src/facts/bodies/body-reader');

const SHAPES = [
  '{"model":"gpt-4o","query":"query A($b: T = \\"\\u0041\\") { c: d }","usage":{"prompt_tokens":1},"errors":[{"type":"X"}]}',
  'event: error\r\ndata: {"bytes":"eyJtb2RlbCI6ImEifQ==","error":{"code":429}}\r\n\r\ndata: [DONE]\n\n',
  '\0\0\0\x30\0\0\0\x1a....\x0b:event-type\x07\0\x08metadata{"usage":{}}....',
  '<Error><Code>SlowDown</Code></Error>',
  'Version=1&Action=Publish',
];
const ENDLESS = [
  ['{"model":"', 'a'],
  ['{"a":', '[{'],
  ['{"query":"', 'query A{a}'],
  ['{"errors":[', '{"type":"ABC"},'],
  ['data: ', '{}\n'],
  ['<Code>', 'a'],
];
const vendor = {
  name: 'fuzz',
  bodies: ['openai', 'bedrock', 'graphql-anywhere', 'aws-error', 'form-action'],
};

let seed = 1;
const below = (limit) => (seed = (seed * 48_271) % 0x7fffffff) % limit;
let calls = 0;

function read(chunks, status, encoding) {
  const header = (name) => (name === 'content-encoding' ? encoding : undefined);
  const template = below(2) ? '/v1/chat/completions' : '/model/:id/invoke';
  const reader = bodyReaderFor(
    { method: 'POST', header, destination: { path: template } },
    { vendor, template },
  );
  reader.wantsReply({ status, header });
  for (const chunk of chunks) {
    if (reader.wantsRequest) reader.onRequestChunk(chunk);
    reader.onReplyChunk(chunk);
  }
  const told = JSON.stringify(reader.finish());
  if (told.length > 4000) throw new Error(`Kept ${told.length} characters`);
  calls++;
}

for (let run = 0; run < 4000; run++) {
  const encoding = below(8) === 0 ? 'gzip' : undefined;
  const shape = Buffer.from(SHAPES[below(SHAPES.length)].repeat(1 + below(3)), 'latin1');
  const bytes = encoding ? gzipSync(shape) : shape;
  for (let edits = below(5); edits > 0; edits--)
    bytes[below(bytes.length)] = below(2) ? below(256) : shape[below(shape.length)];
  const cut = below(bytes.length);
  read([bytes.subarray(0, cut), bytes.subarray(cut)], below(4) ? 200 : 400, encoding);
}
for (const [start, filler] of ENDLESS) {
  const chunks = [Buffer.from(start), ...Array(48).fill(Buffer.from(filler.repeat(65_536 / filler.length)))];
  for (const status of [200, 400]) read(chunks, status);
}
console.log(`${calls} calls`);

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import sinon from 'sinon';
import { segmentName } from '../../src/cli/run/spool';
import { SpoolReader } from '../../src/cli/run/spool-reader';
import { SpoolWriter } from '../../src/cli/run/spool-writer';
import { calls } from '../report/calls';

describe('the spool between the command and run', () => {
  let received: unknown[];
  let reader: SpoolReader;
  let writer: SpoolWriter;
  let warnings: sinon.SinonStub;

  beforeEach(() => {
    received = [];
    reader = new SpoolReader((observation) => received.push(observation));
    writer = new SpoolWriter(reader.directory);
    warnings = sinon.stub(console, 'error');
  });
  afterEach(() => {
    writer.endSegment();
    reader.remove();
    warnings.restore();
  });

  it('is open to its owner alone', () => assert.equal(statSync(reader.directory).mode & 0o777, 0o700));

  it('delivers everything once and in order, and deletes what it has delivered', () => {
    const sent = calls(20_000, (i) => ({ template: `/é\n${i}` }));
    sent.forEach((call, i) => {
      writer.write(call);
      if (i % 12_345 === 0) reader.drain();
    });
    writer.endSegment();
    reader.drain();
    assert.deepEqual(received, sent);
    assert.deepEqual([readdirSync(reader.directory), reader.hasWriters], [[], false]);
  });

  it('waits for the rest of a line, and names a damaged one', () => {
    const path = join(reader.directory, segmentName('test', 0));
    appendFileSync(path, '{oops\n"api.exa');
    reader.drain();
    appendFileSync(path, 'mple.com"\n');
    reader.drain();
    assert.deepEqual(received, ['api.example.com']);
    assert.match(warnings.firstCall.args[1], /an unreadable record/);
  });

  it("removes a dead process's file once it is read, and keeps a running one's", () => {
    const { pid } = spawnSync(process.execPath, ['--version']);
    appendFileSync(join(reader.directory, `${pid}-killed-000000000`), '"dead"\n"cut sh');
    reader.drain();
    assert.deepEqual([received, readdirSync(reader.directory), reader.hasWriters], [['dead'], [], false]);
    writer.write('running');
    reader.drain();
    assert.deepEqual([readdirSync(reader.directory).length, reader.hasWriters], [1, true]);
  });

  it('tells of a watched process, without having run wait for it', () => {
    writer.announce();
    reader.drain();
    assert.deepEqual([received, reader.hasWriters], [[{ watched: true }], false]);
  });

  it('stops growing while nothing reads it, says so, and goes on afterwards', () => {
    for (let i = 0; i < 100; i++) {
      writer.write('host');
      writer.endSegment();
    }
    assert.equal(readdirSync(reader.directory).length, 64);
    assert.match(warnings.firstCall.args[1], /missing from the report: "run" is not reading them/);
    reader.drain();
    writer.write('later');
    reader.drain();
    assert.equal(received.at(-1), 'later');
  });

  it('does not throw into a process that outlives run', () => {
    reader.remove();
    writer.announce();
    assert.equal(warnings.callCount, 0);
    writer.write('host');
    assert.match(warnings.firstCall.args[1], /"run" has ended/);
  });
});

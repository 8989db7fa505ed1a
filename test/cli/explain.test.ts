import assert from 'node:assert/strict';
import { REGISTER, runNode, startWorld } from '../start/child';

const explain = (args: string[], env = {}) => runNode(['dist/cli/main.js', 'explain', ...args], env);

/** The rows under a heading, as name and value. */
function rowsUnder(heading: string, output: string) {
  const block = output.split('\n\n').find((text) => text.startsWith(heading))!;
  return Object.fromEntries(
    block
      .split('\n')
      .slice(1)
      .map((row) => row.trim().split(/ {2,}/)),
  );
}

describe('apidepth-otel explain', () => {
  it('prints the vendor and the template, and nothing private', async () => {
    const url = 'https://sk_live_1:hunter2@API.stripe.com./v1/charges/ch_3Ox4Kz2e/capture?email=jane#x';
    const { code, stdout } = await explain([url, '-X', 'post']);
    assert.equal(code, 0);
    assert.match(stdout, /^Vendor +stripe\nTemplate +\/v1\/charges\/:id\/capture\n/);
    assert.match(stdout, /Span "POST \/v1\/charges\/:id\/capture"/);
    assert.doesNotMatch(stdout, /sk_live|hunter2|ch_3|jane/);
  });

  it('prints what a real call exports', async () => {
    const world = await startWorld();
    const env = world.env.toBoth;
    const { stdout } = await explain([env.VENDOR_URL], env);
    const contacts = world.collector.registryRequests + world.collector.attempts.length;
    await runNode([...REGISTER, 'test/start/apps/script.mjs'], env).finally(() => world.close());

    const measured = /timing|cold_start|^duration_ms$|^ts$/;
    const comparable = (fields: object) =>
      Object.fromEntries(
        Object.entries(fields)
          .map(([name, value]) => [name, String(value)])
          .filter(([name]) => !measured.test(name)),
      );
    assert.equal(contacts, 0);
    assert.deepEqual(comparable(rowsUnder('Span', stdout)), comparable(world.otlp.spans[0].attributes));
    assert.deepEqual(comparable(rowsUnder('Event', stdout)), comparable(world.collector.events[0]));
  });

  it("shows Twilio's shorter endpoint on the wire, for a URL without a scheme", async () => {
    const { stdout } = await explain(['api.twilio.com/2010-04-01/Accounts/AC123/Messages.json']);
    assert.equal(rowsUnder('Span', stdout)['url.template'], '/2010-04-01/Accounts/:id/Messages.json');
    assert.equal(rowsUnder('Event', stdout).endpoint, '/Accounts/:id/Messages.json');
  });

  it('shows the operation that a query or a header names', async () => {
    const target = ['-H', 'X-Amz-Target: DynamoDB_20120810.PutItem'];
    const [dynamo, s3] = await Promise.all([
      explain(['dynamodb.us-east-1.amazonaws.com', '-X', 'POST', ...target]),
      explain(['https://photos.s3.us-east-1.amazonaws.com/jane.png?x-id=GetObject']),
    ]);
    assert.match(dynamo.stdout, /^Operation PutItem$[^]*Span "DynamoDB\.PutItem"/m);
    assert.equal(rowsUnder('Span', s3.stdout)['apidepth.operation'], 'GetObject');
    assert.doesNotMatch(s3.stdout, /photos|jane/);
  });

  it("shows the wire's own placeholder, and the former deployment.environment", async () => {
    const { stdout } = await explain(['api.resend.com/domains/4ef9a417-02e9-4d39-ad75-9611e0fcc33c'], {
      OTEL_RESOURCE_ATTRIBUTES: 'team=a, deployment.environment=eu%20west',
    });
    const { endpoint, env } = rowsUnder('Event', stdout);
    assert.deepEqual([endpoint, env], ['/domains/:uuid', 'eu west']);
  });

  it('says how to add a host that is no vendor, and tells an ignored one apart', async () => {
    assert.match(
      (await explain(['https://example.test/a'])).stdout,
      /APIDEPTH_EXTRA_VENDORS=name=example\.test/,
    );
    const ignored = await explain(['https://api.stripe.com/v1'], { APIDEPTH_IGNORED_HOSTS: '*stripe*/v1' });
    assert.match(ignored.stdout, /APIDEPTH_IGNORED_HOSTS/);
  });

  for (const args of [
    [],
    ['/v1/charges'],
    ['ftp://hunter2@a.test'],
    ['not a url'],
    ['a.test', '-X', 'GE T'],
  ]) {
    it(`exits with 1 for ${JSON.stringify(args)}`, async () => {
      const { code, stdout, stderr } = await explain(args);
      assert.deepEqual([code, stdout], [1, '']);
      assert.match(stderr, /^error: .*(url|method)/);
      assert.doesNotMatch(stderr, /hunter2/);
    });
  }

  it('has help', async () => {
    assert.match((await explain(['--help'])).stdout, /Usage: apidepth-otel explain \[options\] <url>/);
  });
});

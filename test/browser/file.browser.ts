import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BIN, ROOT, useLauncher } from '../cli/launch';
import { calls, summarize } from '../report/calls';
import { call, SHOP_RUN } from './shop-run';
import { useViewer } from './viewer';

describe('the page as a file', function () {
  this.timeout(60_000);
  const viewer = useViewer();
  const { openFile, texts, follow } = viewer;
  const { launch, inScratch } = useLauncher();
  const savedBy = (release: string) => join(ROOT, `test/cli/saved/${release}.json`);

  async function openReport(...args: string[]) {
    const { code, stderr } = await launch([BIN, 'report', ...args, '--html', inScratch('report.html')]).ended;
    assert.equal(code, 0, stderr);
    await viewer.page.goto(pathToFileURL(inScratch('report.html')).href);
  }

  for (const [release, tabs] of [
    ['0.1.0', ['Overview']],
    ['0.2.0', ['Overview', 'Cost']],
  ] as const) {
    it(`shows a run that ${release} saved, without what it cannot tell`, async () => {
      const { page } = viewer;
      await openReport(savedBy(release));
      assert.deepEqual(await texts('#tabs a'), tabs);
      assert.equal(await page.locator('.findings li').count(), 6);
      assert.equal(await page.locator('.findings a').count(), 0);
      const seen = await texts('body');
      await follow(page.getByRole('link', { name: /^openai/ }));
      await page.getByRole('row', { name: /POST \/v1\/embeddings/ }).waitFor();
      seen.push(...(await texts('body')));
      await follow(page.locator('#tabs a').last());
      assert.doesNotMatch([seen, await texts('body')].join(), /NaN|undefined|\$/);
    });
  }

  it('marks what the baseline has too, and says what went away', async () => {
    await openReport(savedBy('0.1.0'), '--baseline', savedBy('0.2.0'));
    const findings = await texts('.findings li');
    assert.match(
      findings.find((text) => text.includes('were rate limited'))!,
      /Known from the baseline$/,
    );
    assert.doesNotMatch(
      findings.find((text) => text.includes('/issues/:number'))!,
      /Known/,
    );
    assert.ok((await texts('.changes li')).includes('aws-dynamodb is no longer called.'));
  });

  it('opens from disk with its styles, icon and charts, and may run no other script', async () => {
    const { page } = viewer;
    await openFile(summarize(SHOP_RUN));
    assert.deepEqual(await texts('#status'), ['Saved run']);
    assert.equal(await page.getByRole('button', { name: 'Pause' }).count(), 0);
    assert.equal(await page.locator('header').evaluate((header) => getComputedStyle(header).display), 'flex');
    assert.ok(await page.locator('img').evaluate((image: HTMLImageElement) => image.naturalWidth > 0));
    await page.locator('#outcome-chart canvas').waitFor();

    page.removeAllListeners('console');
    const hasRun = await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement('script'), { text: 'window.hasRun = true' }));
      return 'hasRun' in window;
    });
    assert.equal(hasRun, false);
  });

  it('keeps markup and escapes as text, in each view', async () => {
    const { page } = viewer;
    const markup = `</script><!--<script><b id="markup">"'&amp;#%$&$'"icon.svg"</b>`;
    const [odd, shown] = [`${markup}\u001b[31m\u2028`, `${markup}\\u001b[31m\\u2028`];
    const failure = {
      vendor: odd,
      template: odd,
      outcome: 'timeout',
      failed: true,
      errorCode: odd,
      requestId: odd,
    };
    const rateLimit = { bucket: odd, requests: { remaining: 1 } };
    await openFile(
      summarize([
        ...calls(3, () => ({ vendor: odd, template: odd, outcome: 'timeout', rateLimit })),
        ...call(
          900,
          { ...failure, requestModel: odd, costUsd: 1 },
          { route: odd, source: odd, inbound: odd },
        ),
        odd,
      ]),
    );
    async function expectText(selector: string, expected: string) {
      assert.equal(await page.locator(selector).first().textContent(), expected);
      assert.equal(await page.locator('#markup').count(), 0);
    }
    await expectText('.card h2', shown);
    await expectText('.hosts li', shown);
    await follow(page.locator('.card'));
    await expectText('h1', shown);
    await follow(page.getByRole('link', { name: `GET ${shown} ${shown}` }));
    await page.locator('.row').click();
    await expectText('#request-id', shown);
    await follow(page.getByRole('link', { name: 'Show its waterfall' }));
    await expectText('.caption code', shown);
    await expectText('.row .bad', `200 ${shown}`);
    await follow(page.getByRole('link', { name: 'Cost' }));
    await expectText('tbody code', shown);
  });
});

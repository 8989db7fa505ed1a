import assert from 'node:assert/strict';
import type { Browser, Page } from 'playwright-core';
import { servePage } from '../../src/cli/page-server';
import { calls, madeBy, summarize, webhooks } from '../report/calls';
import { BIN, CALL, useLauncher } from '../cli/launch';
import { until } from '../support/until';
import { launchChromium } from './chromium';

describe('the live page', function () {
  this.timeout(60_000);
  const { launch } = useLauncher();
  let browser: Browser;
  let page: Page;
  let complaints: string[];
  let server;
  let summary;

  before(async () => (browser = await launchChromium()));
  after(() => browser?.close());

  beforeEach(async () => {
    complaints = [];
    page = await browser.newPage();
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('request', (request) => {
      if (new URL(request.url()).hostname !== '127.0.0.1') complaints.push(request.url());
    });
  });

  afterEach(async () => {
    await page.close();
    await server?.close(summary);
    server = undefined;
    // The page goes on reconnecting after its command has ended.
    assert.deepEqual(
      complaints.filter((text) => !text.includes('ERR_CONNECTION_REFUSED')),
      [],
    );
  });

  async function open(observations) {
    summary = summarize(observations);
    server = await servePage(0, () => summary);
    await page.goto(server.url);
    await page.locator('.card').first().waitFor();
  }

  const burning = calls(51, (i) => ({
    vendor: 'openai',
    template: '/v1/organization/projects/:id/service_accounts/:id/a_rather_long_last_segment',
    timing: { serverMs: 40, ttfbMs: 50 },
    rateLimit: { tokens: { limit: 1000, remaining: 250 - i, resetAt: Date.UTC(2030, 0, 2) } },
  }));

  /** How many pixels of a chart have the colour of a style sheet variable. */
  const painted = (chart: string, colour: string) =>
    page.evaluate(
      ([id, name]) => {
        const canvas = document.querySelector<HTMLCanvasElement>(`#${id} canvas`)!;
        const hex = getComputedStyle(canvas).getPropertyValue(`--${name}`);
        const wanted = [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
        const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
        return data.filter(
          (_, at) => at % 4 === 0 && wanted.every((value, i) => Math.abs(data[at + i]! - value) < 3),
        ).length;
      },
      [chart, colour],
    );

  it('follows a real run from empty, through a vendor and its endpoints, to the end', async () => {
    const script = `${CALL} process.stdin.on('data', async () => { for (let i = 0; i < 4; i++) await call(i ? '/broken' : undefined); })`;
    const { child, printed } = launch([BIN, 'run', '--ui', '--', process.execPath, '-e', script]);
    await page.goto((await printed(/http:\S+/))[0]);
    await page.getByRole('heading', { name: 'No vendor calls yet' }).waitFor();
    assert.equal(await page.locator('#panels').isVisible(), false);

    child.stdin.write('go');
    await page.getByText("3 of 4 calls (75%) failed on the vendor's side").waitFor();
    await page.getByRole('link', { name: /acme Failing/ }).click();
    await page.getByRole('row', { name: /GET \/broken 3 server errors/ }).waitFor();
    await page.getByRole('row', { name: /GET \/orders\/:id/ }).waitFor();

    child.stdin.end();
    await page.getByText('Command ended').waitFor();
    await page.goBack();
    await page.getByRole('link', { name: /acme/ }).waitFor();
  });

  it('draws each chart, in light and in dark', async () => {
    await open(burning);
    const backgrounds = new Set();
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      for (const [chart, colour] of [
        ['latency-chart', 'series-0'],
        ['quota-chart', 'series-0'],
        ['outcome-chart', 'calls'],
      ]) {
        await until(async () => (await painted(chart!, colour!)) > 100, `${chart} in ${colorScheme}`);
      }
      backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    }
    assert.equal(backgrounds.size, 2);
    await page.getByText(/token quota: 200 of 1,000 left, runs out in 20\ss/).waitFor();
    await page.getByRole('img', { name: "vendor's own time 40 ms (80%), network 10 ms (20%)" }).waitFor();
  });

  it("shows an endpoint's model, statuses, tokens and callers, our stalls, and webhooks", async () => {
    await open([
      ...calls(2, () => ({
        status: 200,
        requestModel: 'small',
        tokens: { input: 7 },
        timing: { stallMs: 25 },
      })),
      ...calls(2),
      madeBy({ route: 'GET /orders/:order', source: 'src/pay.js:41' }),
      ...webhooks(3, () => ({ event: 'paid', outcome: 'server_error' })),
    ]);
    await page.getByRole('row', { name: /stripe paid 3 server errors/ }).waitFor();
    await page.locator('.card').click();
    await page.getByRole('row', { name: /:id small 2 × HTTP 200 tokens: 14 in, 0 out .*50%/ }).waitFor();
    await page.getByRole('row', { name: /1 from GET \/orders\/:order at src\/pay.js:41/ }).waitFor();
    await page.getByRole('img', { name: /our blocked event loop 25 ms/ }).waitFor();
  });

  it('works by keyboard, and keeps the focus through an update', async () => {
    await open([...calls(60), ...burning]);
    for (let i = 0; i < 3; i++) await page.keyboard.press('Tab');
    summary = summarize([...calls(60), ...burning, ...burning]);
    await page.getByText('162 calls').waitFor();
    await page.keyboard.press('Enter');
    await page.locator('h1:focus', { hasText: 'openai' }).waitFor();
    await page.keyboard.press('Shift+Tab');
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: /stripe/ }).waitFor();
  });

  it('fits a phone', async () => {
    await open([...burning, `${'long'.repeat(15)}.example.com`]);
    await page.setViewportSize({ width: 320, height: 640 });
    const fits = () => page.evaluate(() => document.documentElement.scrollWidth <= 320);
    await until(fits, 'the overview to fit');
    await page.locator('.card').click();
    await page.locator('table').waitFor();
    await until(fits, 'the endpoints to fit');
  });

  it('keeps markup and escapes in a name, a path and a host as text', async () => {
    const odd = `<b id="markup">"'&amp;#%</b>\u001b[31m`;
    const shown = `<b id="markup">"'&amp;#%</b>\\u001b[31m`;
    const rateLimit = { bucket: odd, requests: { remaining: 1 } };
    await open([...calls(3, () => ({ vendor: odd, template: odd, outcome: 'timeout', rateLimit })), odd]);
    assert.equal(await page.locator('.card h2').textContent(), shown);
    assert.equal(await page.locator('.hosts li').textContent(), shown);
    assert.equal(await page.locator('#markup').count(), 0);
    await page.locator('.card').click();
    assert.equal(await page.locator('tbody code').textContent(), `GET ${shown}`);
    assert.equal(await page.locator('#markup').count(), 0);
  });
});

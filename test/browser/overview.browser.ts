import assert from 'node:assert/strict';
import { BIN, CALL, useLauncher } from '../cli/launch';
import { calls, madeBy, summarize, webhooks } from '../report/calls';
import { until } from '../support/until';
import { SHOP_RUN } from './shop-run';
import { useViewer } from './viewer';

describe("the page's overview", function () {
  this.timeout(60_000);
  const { launch } = useLauncher();
  const viewer = useViewer();
  const { open, openFile, update, texts, follow } = viewer;

  const burning = calls(51, (i) => ({
    vendor: 'openai',
    template: '/v1/organization/projects/:id/service_accounts/:id/a_rather_long_last_segment',
    timing: { serverMs: 40, ttfbMs: 50 },
    rateLimit: { tokens: { limit: 1000, remaining: 250 - i, resetAt: Date.UTC(2030, 0, 2) } },
  }));

  /** Whether a chart is painted in the colour of each entry of its key. */
  const matchesKey = (chart: string) =>
    viewer.page.evaluate((name) => {
      const canvas = document.querySelector<HTMLCanvasElement>(`#${name}-chart canvas`)!;
      const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
      const swatches = [...document.querySelectorAll(`#${name}-key .swatch`)];
      const painted = swatches.filter((swatch) => {
        const wanted = getComputedStyle(swatch).backgroundColor.match(/\d+/g)!.map(Number);
        const pixels = data.filter(
          (_, at) => at % 4 === 0 && wanted.every((value, i) => Math.abs(data[at + i]! - value) < 3),
        );
        return pixels.length > 100;
      });
      return swatches.length > 0 && painted.length === swatches.length;
    }, chart);

  it('follows a real run from empty, through a vendor and its endpoints, to the end', async () => {
    const { page } = viewer;
    const script = `${CALL} process.stdin.on('data', async () => { for (let i = 0; i < 4; i++) await call(i ? '/broken' : undefined); })`;
    const { child, printed } = launch([BIN, 'run', '--ui', '--', process.execPath, '-e', script]);
    await page.goto((await printed(/http:\S+/))[0]);
    await page.getByRole('heading', { name: 'No vendor calls yet' }).waitFor();
    assert.equal(await page.locator('#panels').isVisible(), false);

    child.stdin.write('go');
    await page.getByText("3 of 4 calls (75%) failed on the vendor's side").waitFor();
    await page.getByRole('link', { name: /acme Failing/ }).click();
    await page.getByRole('row', { name: /GET \/broken 3 server errors \(503\)/ }).waitFor();
    await follow(page.getByRole('link', { name: 'GET /broken' }));
    assert.deepEqual(await texts('td.status'), Array(3).fill('503 server error'));

    child.stdin.end();
    await page.getByText('Command ended').waitFor();
    await page.goBack();
    await page.getByRole('row', { name: /GET \/orders\/:id/ }).waitFor();
  });

  it('draws each chart in the colours of its key, in light and in dark', async () => {
    const { page } = viewer;
    await open(summarize([...burning, ...calls(20, () => ({ vendor: 'openai', outcome: 'timeout' }))]));
    const backgrounds = new Set();
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      for (const chart of ['latency', 'quota', 'outcome'])
        await until(() => matchesKey(chart), `the ${chart} chart in ${colorScheme}`);
      backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    }
    assert.equal(backgrounds.size, 2);
    assert.deepEqual(await texts('#outcome-key li'), ['51 did not fail', '20 failed']);
    await page.getByText(/token quota: 200 of 1,000 left, runs out in 20\ss/).waitFor();
  });

  it("shows an endpoint's model, statuses, tokens, first event and callers, stalls, and webhooks", async () => {
    const { page } = viewer;
    const summary = summarize([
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
    const streamed = summary.vendors[0]!.endpoints.find(({ model }) => model)!;
    Object.assign(streamed, { streamTtfbMs: { p50: 77, p95: 80 }, firstChunkMs: { p50: 1200, p95: 1300 } });
    await openFile(summary);
    await page.getByRole('row', { name: /stripe paid 3 server errors/ }).waitFor();
    await page.locator('.card').click();
    const facts = /:id small 2 × HTTP 200 first event p50 1.20\ss, p95 1.30\ss tokens: 14 in, 0 out .*50%/;
    await page.getByRole('row', { name: facts }).waitFor();
    await page.getByRole('row', { name: /1 from GET \/orders\/:order at src\/pay.js:41/ }).waitFor();
    await page.getByRole('img', { name: /your application's blocked event loop 25 ms/ }).waitFor();
  });

  it("names a vendor's worst finding on its badge, and the codes of its failures", async () => {
    const refused = { outcome: 'client_error', status: 404, errorType: '404', errorCode: 'gone' } as const;
    const summary = summarize([...calls(25, () => refused), ...calls(20, () => ({ vendor: 'github' }))]);
    const findings = [
      { kind: 'vendor_time', severity: 'note', vendor: 'github', message: 'a note' },
      { kind: 'own_stall', severity: 'warning', vendor: 'stripe', message: 'a stall' },
      { kind: 'n_plus_one', severity: 'warning', vendor: 'github', message: 'an N+1' },
      { kind: 'out_of_credit', severity: 'problem', vendor: 'github', message: 'no credit' },
    ];
    await openFile({ ...summary, findings });
    assert.deepEqual(await texts('.card .title'), ['stripe 100% failed', 'github Out of credit']);
    assert.deepEqual(await texts('.card small.bad'), ['25 client errors (404 gone)']);
  });

  it('keeps the findings at the top with 250 endpoints, and can show them all', async () => {
    const { page } = viewer;
    const failing = calls(250, (i) => ({ template: `/things/n${i}`, outcome: 'server_error' }));
    await openFile(summarize(failing), '#vendor=stripe');
    assert.ok((await page.locator('.findings').boundingBox())!.y < 200);
    await page.getByRole('button', { name: 'Show 235 more' }).click();
    assert.equal(await page.locator('tbody tr').count(), 250);
  });

  it('shows other hosts with their endpoints and calls, also where no vendor was called', async () => {
    const { page } = viewer;
    await openFile(summarize(SHOP_RUN.slice(-1)));
    assert.match((await texts('#totals'))[0]!, /^0 vendor calls · 0 failed/);
    await page
      .getByRole('row', { name: /parcels.example 1 endpoint 1 network error \(ENOTFOUND\)/ })
      .waitFor();
    await page.getByRole('link', { name: 'parcels.example' }).click();
    await follow(page.getByRole('link', { name: 'GET /quotes/:id' }));
    assert.deepEqual(await texts('td.status'), ['ENOTFOUND']);
  });

  it('shows the cost four ways, costliest first, with what the total lacks', async () => {
    await openFile({ ...summarize(SHOP_RUN), pricesDate: '2030-01-01' }, '#view=cost');
    assert.deepEqual(await texts('h1'), ['AI calls: $0.52 + 1 unpriced']);
    const notes = (await texts('.panel > p')).join(' ');
    assert.match(notes, /estimates.*2030-01-01.*lacks 1 call.*"prices"/);
    assert.deepEqual(await texts('tbody tr'), [
      'openai 1,095 68% 215 $0.52 + 1 unpriced',
      'large 1,000 75% 200 $0.50',
      'small 90 – 10 $0.02',
      'mine 5 – 5 1 unpriced',
      'POST /checkout 1,000 75% 200 $0.50',
      'GET /search 95 – 15 $0.02 + 1 unpriced',
      'thank.js:3 1,000 75% 200 $0.50',
      'search.js:7 95 – 15 $0.02 + 1 unpriced',
    ]);
    await follow(viewer.page.getByRole('link', { name: 'search.js:7' }));
    assert.deepEqual(await texts('td.cost'), ['unpriced', '$0.02']);
  });

  it('works by keyboard, and keeps the focus when the endpoints change places', async () => {
    const { page } = viewer;
    const other = (count: number) => calls(count, () => ({ template: '/other' }));
    await open(summarize([...calls(5), ...other(9)]));
    await page.locator('.card').focus();
    await page.keyboard.press('Enter');
    await page.locator('h1:focus', { hasText: 'stripe' }).waitFor();
    const before = await texts('tbody a');
    for (let i = 0; i < 3; i++) await page.keyboard.press('Tab');
    assert.deepEqual(await texts(':focus'), [before[1]]);
    await update(summarize([...calls(50), ...other(9)]));
    assert.deepEqual(await texts('tbody a'), before.toReversed());
    assert.deepEqual(await texts(':focus'), [before[1]]);
  });

  it('fits a phone in each view', async () => {
    const { page } = viewer;
    await page.setViewportSize({ width: 320, height: 640 });
    await openFile(summarize([...SHOP_RUN, ...burning, `${'long'.repeat(15)}.example.com`]));
    const fits = () => page.evaluate(() => document.documentElement.scrollWidth <= 320);
    await until(fits, 'the overview to fit');
    for (const name of [/^openai/, 'Cost', 'Routes', 'Calls']) {
      await follow(page.getByRole('link', { name, exact: true }));
      await until(fits, `${name} to fit`);
    }
    await page.locator('.row').last().click();
    const { x, y, width, height } = (await page.locator('#call').boundingBox())!;
    assert.deepEqual([x, width, Math.round(y + height)], [0, 320, 640]);
  });
});

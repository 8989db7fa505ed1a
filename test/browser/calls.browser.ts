import assert from 'node:assert/strict';
import { calls, START, summarize } from '../report/calls';
import { call, SHOP_RUN } from './shop-run';
import { useViewer } from './viewer';

describe("the page's calls and routes", function () {
  this.timeout(60_000);
  const viewer = useViewer();
  const { open, openFile, update, texts, follow } = viewer;
  const press = (name: string) => viewer.page.getByRole('button', { name, exact: true }).click();

  /** The shop's run, and so many later calls. */
  const withMore = (count: number) =>
    summarize([...SHOP_RUN, ...calls(count, (i) => ({ startTime: START + 10_000 + i }))]);

  it('lists the newest call first, and filters and sorts', async () => {
    const { page } = viewer;
    await openFile(summarize(SHOP_RUN), '#view=calls');
    assert.deepEqual(await texts('tbody tr'), [
      '00:00:05.000 parcels.example GET /quotes/:id ENOTFOUND 50 ms',
      '00:00:04.000 slack GET /api/conversations.info 200 channel_not_found 50 ms',
      '00:00:03.000 openai POST /v1/chat/completions mine 200 70 ms unpriced search.js:7',
      '00:00:02.000 openai POST /v1/chat/completions small 200 50 ms $0.02 search.js:7',
      '00:00:00.750 openai POST /v1/chat/completions large 200 250 ms $0.50 thank.js:3',
      '00:00:00.600 stripe POST /v1/payment_intents 200 150 ms pay.js:41',
      '00:00:00.000 stripe POST /v1/payment_intents 503 server error 100 ms pay.js:41',
    ]);
    await page.getByLabel('Filter by outcome').selectOption('Failed');
    assert.deepEqual(await texts('td.vendor'), ['parcels.example', 'slack', 'stripe']);
    await page.getByLabel('Filter by vendor').selectOption('slack');
    await page.reload();
    assert.deepEqual(await texts('td.vendor'), ['slack']);

    await follow(page.getByRole('link', { name: 'Calls', exact: true }));
    await page.getByLabel('Filter by text').pressSequentially('PAY.js req_pa');
    assert.deepEqual(await texts('td.duration'), ['150 ms']);
    await page.getByLabel('Filter by text').fill('chat');
    await press('Duration');
    assert.deepEqual(await texts('td.duration'), ['250 ms', '70 ms', '50 ms']);
    await page.locator('[aria-sort=descending] button').click();
    assert.deepEqual(await texts('td.duration'), ['50 ms', '70 ms', '250 ms']);
  });

  it('leads from a finding to its calls', async () => {
    const finding = { severity: 'problem', vendor: 'openai', message: '' };
    const endpoints = ['large', 'mine'].map((model) => ({
      method: 'POST',
      template: '/v1/chat/completions',
      model,
    }));
    const findings = [
      { ...finding, kind: 'failing', vendor: 'stripe' },
      { ...finding, kind: 'n_plus_one', endpoints, route: 'GET /search' },
    ];
    await openFile({ ...summarize(SHOP_RUN), findings });
    await follow(viewer.page.locator('.findings a').first());
    assert.deepEqual(await texts('td.status'), ['503 server error']);
    await viewer.page.goBack();
    await follow(viewer.page.locator('.findings a').last());
    assert.deepEqual(await texts('td.cost'), ['unpriced']);
    await press('Remove the filter GET /search');
    assert.deepEqual(await texts('td.cost'), ['unpriced', '$0.50']);
  });

  it('pauses, resumes and clears', async () => {
    await open(withMore(0), '#view=calls');
    await press('Pause');
    await update(withMore(2));
    assert.deepEqual(await texts('#status, .caption strong'), ['Paused', '7 calls']);
    await press('Resume');
    assert.deepEqual(await texts('#status, .caption strong'), ['Live', '9 calls']);
    await press('Clear');
    await update(withMore(3));
    assert.deepEqual(await texts('td.time'), ['00:00:10.002']);
    await press('Show 9 cleared');
    assert.equal((await texts('td.time')).length, 10);
  });

  it('opens a call by keyboard, and keeps it and the focus through a flood', async () => {
    const { page } = viewer;
    const quick = (from: number) =>
      calls(9, (i) => ({ startTime: START + from + i, durationMs: 1, requestId: `req_${from + i}` }));
    const slow = calls(3, () => ({ durationMs: 99 }));
    await open(summarize([...slow, ...quick(1000)]), '#view=calls');
    await page.locator('button.call').first().focus();
    await page.keyboard.press('ArrowDown');
    const flood = (count: number) =>
      summarize([...slow, ...quick(1000), ...calls(count, (i) => ({ startTime: START + 10_000 + i }))]);
    await update(flood(500));
    await page.keyboard.press('Enter');
    await page.keyboard.press('Tab');
    const flooded = flood(3000);
    assert.ok(!flooded.log!.some(({ requestId }) => requestId));
    await update(flooded);
    await page.keyboard.press('Enter');
    await page.getByText('Copied.').waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), 'req_1007');
    await page.keyboard.press('Escape');
    assert.equal(await page.locator('#call').isVisible(), false);
    assert.deepEqual(await texts('tr:focus-within td.time'), ['00:00:01.007']);
    // A hundred rows, however many calls the log holds, and the one in use.
    assert.equal(await page.locator('tbody tr').count(), 101);
    await page.getByText(/Of all 3,012, the latest are kept/).waitFor();
  });

  it('gives the figures of an average request, and draws its calls and gaps to scale', async () => {
    const { page } = viewer;
    await openFile(summarize(SHOP_RUN), '#view=routes');
    assert.equal((await texts('tbody tr'))[0], 'POST /checkout 2 1.5 250 ms 600 $0.25');
    await page.getByText(/3 calls in 1.00\ss.*For 500\sms of that time/).waitFor();
    const track = (await page.locator('.row .track').first().boundingBox())!;
    const percent = (pixels: number) => Math.round((100 * pixels) / track.width);
    const boxes = await Promise.all(
      (await page.locator('.row .track > *').all()).map((each) => each.boundingBox()),
    );
    assert.deepEqual(
      boxes.map((box) => `${percent(box!.x - track.x)}+${percent(box!.width)}`),
      ['0+10', '10+50', '60+15', '75+25'],
    );
    assert.deepEqual(await texts('.gap'), ['500 ms']);
    await page.locator('.row').first().click();
    assert.deepEqual(await texts('#request-id'), ['req_lost']);

    await follow(page.getByRole('link', { name: 'GET /search' }));
    assert.deepEqual(await texts('.length'), ['70 ms']);
    await press('‹ Earlier');
    assert.deepEqual(await texts('.length'), ['50 ms']);
  });

  it('holds a waterfall still, and says when a request may have lost calls', async () => {
    const { page } = viewer;
    await open(withMore(0), '#view=routes');
    const slower = call(9000, { durationMs: 5000 }, { route: 'POST /checkout', inbound: 'fifth' });
    await update(
      summarize([...SHOP_RUN, ...slower, ...calls(2000, (i) => ({ startTime: START + 20_000 + i }))]),
    );
    assert.deepEqual(await texts('.length'), ['100 ms', '150 ms', '250 ms']);
    await press('Latest');
    assert.deepEqual(await texts('.length'), ['5.00 s']);
    await page.getByText('Some of its calls may no longer be kept.').waitFor();
  });
});

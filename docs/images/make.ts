// Remakes the screenshots in this folder from real runs of the demo. Needs chromium and util-linux's script on PATH.
//   npm run build && npx tsx docs/images/make.ts
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../../test/browser/chromium';
import { until } from '../../test/support/until';

const COLUMNS = 124;
const PAGE_RUN_MS = 24_000;
const ROOT = join(__dirname, '../..');
const STYLES: Record<string, string> = {
  1: 'font-weight: bold; color: #fff',
  2: 'color: #8f98aa',
  31: 'color: #ff7b84',
  32: 'color: #5cd39b',
  33: 'color: #f0b84f',
  36: 'color: #62c6f0',
};

async function shootReport(browser: Browser): Promise<void> {
  // `script` gives the demo a terminal, so the colours and the width are the real ones.
  const output = execFileSync(
    'script',
    ['-qec', `stty cols ${COLUMNS} rows 50; npm run -s demo`, '/dev/null'],
    {
      cwd: ROOT,
      encoding: 'utf8',
      env: { ...process.env, TERM: 'xterm', NO_COLOR: '' },
    },
  );
  const start = output.indexOf('\u001b[1mapidepth-otel: ');
  if (start < 0) throw new Error(`The demo printed no report:\n${output}`);
  const report = output.slice(start).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const html = report
    .split('\u001b[')
    .map((run) =>
      run.replace(/^(\d+)m([^]*)/, (_, code, text) => `<span style="${STYLES[code] ?? ''}">${text}</span>`),
    )
    .join('');
  const page = await browser.newPage();
  await page.setContent(
    `<pre style="width: ${COLUMNS}ch; padding: 20px 24px; background: #14171f; color: #d5d9e2;
      font: 14px/1.4 'DejaVu Sans Mono', monospace">${html.replace(/\s*(<\/span>)?\s*<span[^>]*>\s*<\/span>$/, '$1')}</pre>`,
  );
  await page.locator('pre').screenshot({ path: join(__dirname, 'report.png') });
}

async function shootPage(browser: Browser): Promise<void> {
  const demo = spawn(process.execPath, ['--import=tsx', 'examples/demo/main.ts', '--ui'], { cwd: ROOT });
  try {
    let stderr = '';
    demo.stderr.on('data', (chunk) => (stderr += chunk));
    const [url] = await until(() => /http:\S+/.exec(stderr), "the page's address", 30_000);
    await sleep(PAGE_RUN_MS);
    const page = await browser.newPage({ viewport: { width: 1280, height: 640 } });
    await page.goto(url);
    await page.locator('canvas').first().waitFor();
    const shoot = (name: string, fullPage = false) =>
      page.screenshot({ path: join(__dirname, `${name}.png`), fullPage });
    await shoot('page-light', true);
    await page.emulateMedia({ colorScheme: 'dark' });
    await shoot('page-dark', true);
    await page.emulateMedia({ colorScheme: 'light' });

    await page.getByRole('button', { name: 'Pause' }).click();
    await page.getByRole('link', { name: 'Routes' }).click();
    // Forced, because it is disabled if the slowest request already is the one with a failure.
    await page.getByRole('button', { name: 'With a failure' }).click({ force: true });
    await shoot('page-routes', true);

    await page.getByRole('link', { name: 'Calls', exact: true }).click();
    await page.getByLabel('Filter by text').fill('checkout');
    await page.locator('.row', { hasText: 'gpt-4o-mini' }).first().click();
    await shoot('page-calls');
  } finally {
    if (demo.kill()) await once(demo, 'exit');
  }
}

void launchChromium().then(async (browser) => {
  try {
    await shootReport(browser);
    await shootPage(browser);
  } finally {
    await browser.close();
  }
});

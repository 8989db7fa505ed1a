import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { renderPageFile } from '../../src/cli/page-file';
import { servePage } from '../../src/cli/page-server';
import { until } from '../support/until';
import { launchChromium } from './chromium';

const NOTE_UPDATES = `EventSource = class extends EventSource {
  constructor(url) { super(url); this.addEventListener('live', ({ data }) => (window.received = data)); }
}`;

/** Hooks for a suite: a tab in Chromium, which must log no error and ask no other host for anything. */
export function useViewer() {
  let browser: Browser;
  let scratch: string;
  let complaints: string[];
  let server;
  let summary;

  const viewer = {
    page: undefined as unknown as Page,
    /** Serves the live page. */
    open: async (first, hash = '') => {
      summary = first;
      server = await servePage(0, () => summary);
      await viewer.page.addInitScript(NOTE_UPDATES);
      await viewer.page.goto(server.url + hash);
      await viewer.page.locator('#tabs a').first().waitFor();
    },
    /** Resolves when the page has been sent `next`, whether or not it shows it. */
    update: async (next) => {
      summary = next;
      const json = JSON.stringify(next);
      await until(async () => (await viewer.page.evaluate('window.received')) === json, 'the update', 30_000);
    },
    openFile: async (saved, hash = '') => {
      const path = join(scratch, 'report.html');
      writeFileSync(path, renderPageFile(saved));
      await viewer.page.goto(pathToFileURL(path).href + hash);
    },
    /** The text of each element, with single spaces. */
    texts: async (selector: string) => {
      const all = await viewer.page.locator(selector).allInnerTexts();
      return all.map((text) => text.replace(/\s+/g, ' ').trim());
    },
    /** Follows a link, and waits for the view that it leads to. */
    follow: async (link) => {
      const href = await link.getAttribute('href');
      const changed = viewer.page.evaluate(
        () => new Promise((resolve) => addEventListener('hashchange', resolve, { once: true })),
      );
      await link.click();
      await changed;
      assert.equal(new URL(viewer.page.url()).hash || '#', href);
    },
  };

  before(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'page test '));
    browser = await launchChromium();
  });

  after(async () => {
    await browser?.close();
    rmSync(scratch, { recursive: true, force: true });
  });

  beforeEach(async () => {
    complaints = [];
    const page = await browser.newPage({
      permissions: ['clipboard-read', 'clipboard-write'],
      timezoneId: 'UTC',
    });
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on('request', (request) => {
      if (!/^http:\/\/127\.0\.0\.1:|^file:.*\/report\.html/.test(request.url()))
        complaints.push(request.url());
    });
    viewer.page = page;
  });

  afterEach(async () => {
    await viewer.page.close();
    await server?.close(summary);
    server = undefined;
    // The page goes on reconnecting after its command has ended.
    assert.deepEqual(
      complaints.filter((text) => !text.includes('ERR_CONNECTION_REFUSED')),
      [],
    );
  });

  return viewer;
}

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Summary } from '../report/summary/summary';

// A browser hashes the text after it has made every line end a line feed.
const asset = (name: string): string =>
  readFileSync(require.resolve(`#page/${name}`), 'utf8').replaceAll('\r\n', '\n');

const allow = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** The page as one HTML file, which opens from disk and can load nothing. */
export function renderPageFile(summary: Summary): string {
  const script = `/*\n${asset('THIRD-PARTY-LICENSES.txt')}\n*/\n${asset('app.js')}`;
  const style = asset('app.css');
  const policy = `default-src 'none'; script-src ${allow(script)}; style-src ${allow(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  // Without a `<`, no text can end the element or open a comment in it.
  const data = JSON.stringify(summary).replaceAll('<', '\\u003c');
  const inlined: Record<string, string> = {
    '<meta charset="utf-8" />': `<meta charset="utf-8" /><meta http-equiv="content-security-policy" content="${policy}" />`,
    '"icon.svg"': `"data:image/svg+xml,${encodeURIComponent(asset('icon.svg').trim())}"`,
    '<link rel="stylesheet" href="app.css" />': `<style>${style}</style>`,
    '<script src="app.js"></script>': `<script type="application/json" id="saved">${data}</script><script>${script}</script>`,
  };
  // In one pass, so that what is put in is never searched.
  return asset('index.html').replace(
    new RegExp(Object.keys(inlined).join('|'), 'g'),
    (tag) => inlined[tag] ?? tag,
  );
}

import assert from 'node:assert/strict';
import { renderMarkdown } from '../../src/report/text/markdown';
import { calls, modelCalls, request, summarize } from './calls';

describe('the Markdown report', () => {
  it('has the findings, the causes of failures, the routes and the cost', () => {
    const refused = calls(20, () => ({ outcome: 'server_error', status: 503, errorType: '503' }));
    const text = renderMarkdown(summarize([...refused, ...request('POST /chat', modelCalls(2))]));
    assert.match(text, /^## apidepth-otel: 22 calls to 2 vendors in 2 s, 20 failed$/m);
    assert.match(text, /^- \*\*Problem\*\*, stripe: /m);
    assert.match(text, /^\| stripe \| GET \/v1\/charges\/:id \| 20 \| 20 server errors \(503\) \|/m);
    assert.match(text, /^\| POST \/chat \| 1 \| 2 \| 100 ms \| 3,000 \| \\\$0\.0095 \|$/m);
    assert.match(text, /^Costs are estimates/m);
  });

  it('keeps all text as text', () => {
    const vendor = '<b>|[a](http://x.test)\n# @all `c` *d* _e_ #12 :x:';
    const row = renderMarkdown(summarize(calls(1, () => ({ vendor }))))
      .split('\n')
      .find((line) => line.includes('x.test'));
    assert.equal(
      row,
      String.raw`| \<b\>\|\[a\](http:&#8203;//x.test)\\u000a# @&#8203;all \`c\` \*d\* \_e\_ #&#8203;12 :&#8203;x: | 1 | 50 ms |`,
    );
  });

  it('fits a comment on GitHub, and says what it leaves out', () => {
    const many = calls(5000, (index) => ({
      vendor: `v${index % 100}`,
      template: `/${'x'.repeat(900)}${index % 250}`,
      outcome: 'server_error',
    }));
    const text = renderMarkdown(summarize(many));
    assert.ok(text.length < 65_536, String(text.length));
    assert.match(text, /^And 85 more rows\.$/m);
  });
});

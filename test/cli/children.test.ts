import assert from 'node:assert/strict';
import { chmodSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { callersOf, summaryOf, useApplication } from './watched-server';

describe('a child with a clean environment under run', function () {
  this.timeout(60_000);
  const { write, run, inScratch } = useApplication();

  it('is watched when the MCP SDK starts it, and gets no key', async () => {
    write({
      'server.cjs': `fetch(process.argv[2] + '/tool/' + (process.env.APIDEPTH_API_KEY ?? 'keyless'));`,
      'app.cjs': `const { StdioClientTransport } = require('@modelcontextprotocol/sdk/client/stdio.js');
        new StdioClientTransport({ command: 'node', args: ['server.cjs', process.env.VENDOR_URL] }).start();`,
    });
    const env = { APIDEPTH_API_KEY: 'made-up', APIDEPTH_COLLECTOR_URL: 'http://127.0.0.1:1' };
    assert.deepEqual(callersOf(await summaryOf(run(['app.cjs'], env))), {
      '/tool/keyless': ['1 server.cjs:1'],
    });
  });

  it("is watched when it is a package's command, while another program gets just what it was given", async () => {
    write({
      'tool.js': `#!/usr/bin/env node\nfetch(process.argv[2] + '/tool');`,
      'app.cjs': `const { spawn } = require('node:child_process');
        spawn('a-tool', [process.env.VENDOR_URL], { env: { PATH: ${JSON.stringify(`${inScratch()}:${dirname(process.execPath)}`)} } });
        spawn('/usr/bin/env', { env: { ONLY: 'this' }, stdio: 'inherit' });`,
    });
    chmodSync(inScratch('tool.js'), 0o755);
    symlinkSync('tool.js', inScratch('a-tool'));
    const running = run(['app.cjs']);
    assert.equal((await summaryOf(running)).calls, 1);
    assert.match(running.output.stdout, /^ONLY=this\n\{/);
  });
});

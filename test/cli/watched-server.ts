import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { connect } from 'node:net';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Summary } from '../../src/report/summary/summary';
import { BIN, ROOT, useLauncher } from './launch';

type Running = ReturnType<ReturnType<typeof useLauncher>['launch']>;

export const RUN_WITH_JSON = ['run', '--json', '-', '--', process.execPath];

/** Prints the address of the server that it is appended to. */
export const LISTEN = `.listen(0, '127.0.0.1', function () { console.log('127.0.0.1:' + this.address().port); });`;

/** Hooks for a suite whose tests each write an application beside this checkout's packages, and run it under `run`. */
export function useApplication() {
  const { launch, inScratch } = useLauncher();
  beforeEach(() => symlinkSync(realpathSync(join(ROOT, 'node_modules')), inScratch('node_modules')));
  return {
    launch,
    inScratch,
    write: (files: Record<string, string>) => {
      for (const [name, source] of Object.entries(files)) {
        mkdirSync(dirname(inScratch(name)), { recursive: true });
        writeFileSync(inScratch(name), source);
      }
    },
    run: (args: string[], env = {}) => launch([BIN, ...RUN_WITH_JSON, ...args], env, inScratch()),
  };
}

export const patternsIn = ({ findings }: Summary) =>
  findings.filter(({ kind }) => /n_plus_one|repeated_calls/.test(kind));

export async function summaryOf({ ended }: Running): Promise<Summary> {
  const { stdout, stderr } = await ended;
  assert.doesNotMatch(stderr, /threw|Warning/);
  assert.match(stdout, /^\{$/m, stderr);
  return JSON.parse(stdout.slice(stdout.search(/^\{$/m)));
}

/** For a server under `run --json -` that prints its address. Requests share four kept-alive connections. */
export async function visit(
  running: Running,
  visits: (ask: (line: string) => Promise<string>) => Promise<unknown>,
) {
  const [, port] = await running.printed(/127\.0\.0\.1:(\d+)\s/).catch((error) => {
    throw new Error(running.output.stderr, { cause: error });
  });
  const agent = new Agent({ keepAlive: true, maxSockets: 4 });
  await visits(async (line) => {
    const [method, path] = line.split(' ');
    const sent = request({ host: '127.0.0.1', port, method, path, agent });
    // The body comes after the handler has begun, as a large one does.
    if (method === 'POST')
      sent
        .setHeader('content-type', 'application/json')
        .write('{', () => setTimeout(() => sent.end('}'), 20));
    else sent.end();
    const [response] = await once(sent, 'response');
    const body = await text(response);
    assert.ok(response.statusCode < 500, `${line}: ${body} ${running.output.stderr}`);
    return body;
  });
  agent.destroy();
  // Once the server has closed one more connection, it has finished with the last reply.
  await once(connect(Number(port), '127.0.0.1').resume().end(), 'close');
  running.child.kill();
  return summaryOf(running);
}

/** Each endpoint's callers, as `calls route source`. */
export function callersOf({ vendors }: Summary, withSources = true) {
  const endpoints = vendors.flatMap((vendor) => vendor.endpoints);
  return Object.fromEntries(
    endpoints.map(({ template, callers }) => [
      template,
      callers
        .map(({ calls, route, source }) => [calls, route, withSources && source].filter(Boolean).join(' '))
        .sort(),
    ]),
  );
}

/** The number of the line of `source` that has `fragment`. */
export function lineOf(source: string, fragment: string) {
  assert.ok(source.includes(fragment), fragment);
  return source.split('\n').findIndex((line) => line.includes(fragment)) + 1;
}

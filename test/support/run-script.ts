import { execFile } from 'node:child_process';
import { join } from 'node:path';

export const PROJECT_ROOT = join(__dirname, '..', '..');

export interface Finished {
  code: number | string | null | undefined;
  stdout: string;
  stderr: string;
}

/** Runs a program to its end. No telemetry leaves it unless `env` names an endpoint. */
export function runProgram(
  file: string,
  args: string[],
  { cwd = PROJECT_ROOT, env = {} } = {},
): Promise<Finished> {
  const silent = { OTEL_METRICS_EXPORTER: 'none', OTEL_LOGS_EXPORTER: 'none' };
  return new Promise((resolve) => {
    execFile(file, args, { cwd, env: { ...process.env, ...silent, ...env } }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
  });
}

/** Runs CommonJS source in a process of its own, where `apidepth-otel` is the built package. */
export const runScript = (source: string, env = {}) => runProgram(process.execPath, ['-e', source], { env });

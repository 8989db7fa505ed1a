// Loaded by `--require` into every Node process and worker thread under `run`. The command may start an older Node
// than this package supports, which must still run. So nothing is imported outside the `try`.
try {
  (require('#run-watch') as typeof import('./watch')).watchThisThread(__filename);
} catch (error) {
  const [reason] = (error as Error).message.split('\n');
  // oxlint-disable-next-line no-console
  console.error(
    '%s',
    `apidepth-otel: process ${process.pid} (Node ${process.version}) is not watched: ${reason}`,
  );
}

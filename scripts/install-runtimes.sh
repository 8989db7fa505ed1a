#!/bin/sh
# Installs Bun and Deno from conda-forge for test/projects/runtimes.project.ts, once, and prints their folder.
set -eu
prefix="${APIDEPTH_RUNTIMES:-${TMPDIR:-/tmp}/apidepth-otel-runtimes}"

if [ ! -x "$prefix/bin/bun" ] || [ ! -x "$prefix/bin/deno" ]; then
  command -v micromamba >/dev/null || { echo 'Installing Bun and Deno needs micromamba.' >&2; exit 1; }
  micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge bun=1.3 deno=2.8 >&2
fi
echo "$prefix/bin"

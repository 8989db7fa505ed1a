#!/usr/bin/env bash
# Installs the Debian packages that `npm run test:stack` needs beside Go. Run as root. Starts no service.
set -euo pipefail

command -v docker-compose >/dev/null && exit 0

export DEBIAN_FRONTEND=noninteractive
apt-get -o DPkg::Lock::Timeout=300 update -qq
# Without its recommendations docker-compose brings no Docker engine.
apt-get -o DPkg::Lock::Timeout=300 install -y -qq --no-install-recommends docker-compose

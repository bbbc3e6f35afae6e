#!/bin/sh
# Usage: run.sh [TEST_FILE]...
# The viewer's browser tests, or those given, for the pram-vm in the current folder or in $PRAM_VM. They
# are skipped, with exit code 77, where Chromium or the node modules are missing;
# tests/playground/ci.sh installs those.
set -eu
top=$(cd "$(dirname "$0")/../.." && pwd)

skip() {
    echo "The viewer's tests are skipped: $1."
    exit 77
}

CHROMIUM=${CHROMIUM:-$(command -v chromium || command -v chromium-browser || command -v google-chrome)} ||
    skip "Chromium is not on PATH or in \$CHROMIUM"
command -v node >/dev/null || skip "Node.js is not installed"
[ -d "$top/node_modules/speedscope" ] || skip "'npm ci' has not been run"

PRAM_VM=${PRAM_VM:-$PWD/pram-vm}
export CHROMIUM PRAM_VM
[ $# -gt 0 ] || set -- "$top"/tests/viewer/*.test.js
exec node --test "$@"

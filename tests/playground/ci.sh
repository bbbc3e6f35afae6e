#!/bin/sh
# Usage: ci.sh [BUILD_FOLDER]
# All checks of what runs in a browser. It installs what they need on Debian, as root, builds the
# playground in a configured folder, lints the scripts, compares the WebAssembly module with the native
# program, and runs the browser tests. Here a skip is a failure.
set -eu
build=$(cd "${1:-$(dirname "$0")/../../build}" && pwd)
cd "$(dirname "$0")/../.."

missing=
for package in clang lld wasi-libc libclang-rt-14-dev-wasm32; do
    dpkg -s "$package" >/dev/null 2>&1 || missing="$missing $package"
done
command -v chromium >/dev/null || missing="$missing chromium fonts-dejavu-core"
command -v npm >/dev/null || missing="$missing nodejs npm"
if [ -n "$missing" ]; then
    apt-get update -q
    # shellcheck disable=SC2086 # a list of packages
    DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends $missing
fi

npm ci --no-audit --no-fund --ignore-scripts
npm run --silent lint
make -s -C "$build" playground

# The two halves run side by side, since each keeps about one core busy.
export PRAM_VM="$build/pram-vm"
sh tests/viewer/run.sh >"$build/viewer-tests.log" 2>&1 &
status=0
sh tests/viewer/run.sh tests/playground/*.test.js || status=1
wait $! || status=1
cat "$build/viewer-tests.log"
exit $status

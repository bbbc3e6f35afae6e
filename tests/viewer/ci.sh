#!/bin/sh
# Usage: ci.sh [BUILD_FOLDER]
# Installs what the viewer's checks need on Debian, as root, then lints the viewer and runs its
# browser tests. Here a skip is a failure.
set -eu
build=$(cd "${1:-$(dirname "$0")/../../build}" && pwd)
cd "$(dirname "$0")/../.."

missing=
command -v chromium >/dev/null || missing="chromium fonts-dejavu-core fonts-liberation"
command -v npm >/dev/null || missing="$missing nodejs npm"
if [ -n "$missing" ]; then
    apt-get update -q
    # shellcheck disable=SC2086 # a list of packages
    DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends $missing
fi

npm ci --no-audit --no-fund --ignore-scripts
npm run --silent lint
PRAM_VM=$build/pram-vm sh tests/viewer/run.sh

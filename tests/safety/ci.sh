#!/bin/sh
# CI's share of the tests of `verify --safety`: the library's proofs, and more mutants and generated
# programs than `make check` tries. Unlike `make check`, it fails if Z3 is missing.
# Usage: tests/safety/ci.sh [BUILD_FOLDER]
set -eu
cd "${1:-$(dirname "$0")/../../build}"

make -s -j2 pram-vm test-safety-library test-safety-soundness
PRAM_LONG=1 ./test-safety-library
PRAM_SEEDS=160 ./test-safety-soundness

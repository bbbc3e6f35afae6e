#!/bin/sh
# CI's share of the tests of `verify --safety`: the library's proofs, and more mutants and generated
# programs than `make check` tries, on two cores. Unlike `make check`, it fails if Z3 is missing.
# Usage: tests/safety/ci.sh [BUILD_FOLDER]
# PRAM_SEEDS sets the number of mutants for each core.
set -eu
cd "${1:-$(dirname "$0")/../../build}"

make -s -j2 pram-vm test-safety-library test-safety-soundness
PRAM_LONG=1 ./test-safety-library

export PRAM_SEEDS="${PRAM_SEEDS:-120}"
PRAM_PART=1 ./test-safety-soundness &
status=0
PRAM_PART=2 ./test-safety-soundness || status=$?
wait $!
exit $status

#!/bin/sh
# Usage: record.sh PRAM_VM FOLDER
# Records a trace in the folder for each workload here with a line "# trace FILE: PROGRAM OPTION...".
# `make record-traces` calls it to renew the traces beside the workloads.
set -eu
vm=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
folder=$(cd "$2" && pwd)
# Paths go into a trace as they are given, so they must not depend on where the tree is.
cd "$(dirname "$0")/../pram-programs"

for workload in ../traces/*.ops; do
    recipe=$(sed -n 's/^# trace //p' "$workload")
    [ -n "$recipe" ] || continue
    status=0
    # shellcheck disable=SC2086 # the arguments are meant to be split
    messages=$("$vm" run ${recipe#*:} "$workload" -I . \
        --trace "$folder/${recipe%%:*}" 2>&1 >/dev/null) || status=$?
    # A conflict is something to record; any other failure is a mistake in the workload.
    if [ $status -ne 0 ] && [ $status -ne 3 ]; then
        printf '%s\n' "$messages" >&2
        exit $status
    fi
done

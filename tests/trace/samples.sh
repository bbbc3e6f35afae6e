#!/bin/sh
# The traces in traces/ must be what their workloads record today. It runs in the build folder.
set -eu
traces=$(dirname "$0")/../../traces
fresh=$(mktemp -d)
trap 'rm -rf "$fresh"' EXIT
sh "$traces/record.sh" ./pram-vm "$fresh"

status=0
for trace in "$fresh"/* "$traces"/*.jsonl*; do
    name=$(basename "$trace")
    if [ "$(gzip -cdf "$fresh/$name" | cksum)" != "$(gzip -cdf "$traces/$name" | cksum)" ]; then
        echo "traces/$name is out of date; run 'make record-traces' in the build folder and commit it" >&2
        status=1
    fi
done
exit $status

#!/bin/bash
# Rewrites rows of the table on safety in docs/claims.md: those of the programs named, or all.
# Usage: docs/plots/safety.sh [PRAM-VM [PROGRAM...]], as in lce/lce
set -euo pipefail
vm=$(realpath "${1:-$(dirname "$0")/../../build/pram-vm}")
page=$(dirname "$0")/../claims.md
rows=("${@:2}")
[ ${#rows[@]} -gt 0 ] || rows=(
    lce/{lce,lean,growing,coin-flipping}
    structures/{function,marked-string,names,neighbor,prefix-sums,range-eval,string}
    apps/{dyck,dyck1,matching,prefix-suffix,square-free,squares,string-equality}
)

# Columns: conflict sites, their share, all checks, ops. An op that is too long has no checks.
summary='[.[] | select(.measure == "safety")]
    | def total(f): map(f) | add;
      def ratio(f): "\(total(f.proved)) of \(total(f.all))";
      "\(ratio(.conflict_sites)) | \(100 * total(.conflict_sites.proved) / ([total(.conflict_sites.all), 1] | max) | floor)% | \(ratio(.checks)) | "
      + (map(if .trouble then "too long" else .verdict end) | group_by(.) | map("\(length) \(.[0])") | join(", "))'

for row in "${rows[@]}"; do
    program=$row.pram
    cells=$({ "$vm" verify "$program" --safety --json || [ $? = 1 ]; } | jq -rs "$summary")
    cells=${cells/#0 of 0 | 0%/0 of 0 | -}
    sed -i -e "\%^| \`$program\` | [0-9]* of %d" \
        -e "/^<!-- end of safety -->/i | \`$program\` | $cells |" "$page"
done

#!/bin/bash
# Redraws the plots of docs/claims.md and rewrites the tables between its markers.
# Usage: docs/plots/regenerate.sh [PRAM-VM]
set -euo pipefail
vm=$(realpath "${1:-$(dirname "$0")/../../build/pram-vm}")
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Columns: the result, the program, an op, the paper's bound on its processors, the sweep.
results='
Lemma 3|structures/marked-string|insert|n^ε|n=2^6..2^14*4
Lemma 4|structures/names|add|2^k · m · n^ε|n=2^6..2^14*4
Lemma 11|lce/coin-flipping|block_starts|n, in log* n time|n=2^6..2^14*4
Theorem 14|apps/dyck1|set|log n · log log n|n=2^6..2^14*4
Corollary 15|apps/dyck|set|n^ε|n=2^4..2^8
Corollary 16|apps/square-free|set|n^ε|n=2^3..2^7
Corollary 16|apps/squares|set|n^ε|n=2^3..2^7
Lemma 17|lib/first|first|n|n=2^6..2^14*4
Lemma 18|lib/maximum|maximum|n^(1+ε)|n=2^6..2^14*4
Lemma 21|structures/string|insert|n^ε|n=2^6..2^14*4
Lemma 22|structures/neighbor|mark|k^(2+ε) · log n|n=2^6..2^14*4
Lemma 23|structures/function|add|2^k · m · n^ε|n=2^6..2^14*4
Lemma 26|structures/range-eval|set|n^ε|n=2^6..2^14*4
Lemma 27|apps/string-equality|set1|n^ε|n=2^4..2^8
Lemma 28|apps/prefix-suffix|set_p|n^ε|n=2^3..2^7
Lemma 32|apps/matching|set_text|n^ε|n=2^3..2^7
Appendix I|lce/growing|insert|length^ε|reach=2^4..2^10'

# cell OP MEASURE COLUMN [FILE]: a cell of a table that `verify` printed, as code.
cell() {
    awk -F '  +' -v op="$1" -v measure="$2" -v column="$3" \
        '$1 == op && $2 == measure { print "`" $column "`" }' "$work/${4:-verified}"
}

claimed() { cell "$1" "$2" 3; }
derived() { cell "$1" "$2" 4; }

# both OP MEASURE: what is derived for the paper's program and for the lean one, as two cells.
both() {
    echo "$(cell "$1" "$2" 4 lce) | $(cell "$1" "$2" 4 lean)"
}

verify_both() {
    for program in lce lean; do
        "$vm" verify "lce/$program.pram" -D "d=$1" > "$work/$program"
    done
}

theorem_table() {
    verify_both 3
    # shellcheck disable=SC2016 # the backquotes are Markdown
    echo '| Claim | In the paper | Claimed here | Derived for `lce`, d = 3 | For `lean` |'
    echo '|---|---|---|---|---|'
    while IFS='|' read -r op measure paper; do
        echo "| \`$op\`, $measure | $paper | $(cell "$op" "$measure" 3 lce) | $(both "$op" "$measure") |"
    done << 'ROWS'
init|time|1
init|processors|n log n log* n
insert|time|1
insert|processors|n^ε
delete|time|1
delete|processors|n^ε
lcp|time|1
lcp|processors|n^ε
lcs|time|1
lcs|processors|n^ε
ROWS
    echo "| space | n log n log* n | $(cell - space 3 lce); $(cell - space 3 lean) | $(both - space) |"
}

depth_table() {
    echo '| Program | d | Steps of insert | Its processors | Steps of lcp | Its processors |'
    echo '|---|---|---|---|---|---|'
    for program in lean lce; do
        for d in {2..8}; do
            "$vm" verify "lce/$program.pram" -D "d=$d" > "$work/verified"
            "$vm" bound "lce/$program.pram" -D "d=$d" -D n=2^62 > "$work/bounds"
            printf '| %s | %s |' "\`$program\`" "$d"
            for op in insert lcp; do
                printf ' %s | %s |' "$(awk -v op=$op '$1 == op { print $2 }' "$work/bounds")" \
                    "$(derived $op processors)"
            done
            echo
        done
    done
}

# crossover_table WORDS: for the sentences of `sweep --against` that have these words.
crossover_table() {
    echo '| Program | d | insert | delete | lcp | lcs |'
    echo '|---|---|---|---|---|---|'
    for program in lean lce; do
        for d in "${depths[@]}"; do
            printf '| %s | %s |' "\`$program\`" "$d"
            for op in insert delete lcp lcs; do
                from=$(sed -n "s/^$op: .* needs $1 .* from n = \(.*\) to .*/\1/p" "$work/$program-$d")
                printf ' %s |' "${from:-above 2^62}"
            done
            echo
        done
    done
}

results_table() {
    echo '| Result | Program | Op | Processors in the paper | Claimed here | Derived | Derived time | Plot |'
    echo '|---|---|---|---|---|---|---|---|'
    while IFS='|' read -r result program op paper over; do
        name=${program##*/}
        "$vm" verify "$program.pram" > "$work/verified"
        "$vm" sweep "$program.pram" --over "$over" --op "$op" --svg "$work" > /dev/null
        mv "$work/$op.svg" "$name.svg"
        echo "| $result | \`$program.pram\` | \`$op\` | $paper | $(claimed "$op" processors) |" \
            "$(derived "$op" processors) | $(derived "$op" time) | [plot](plots/$name.svg) |"
    done <<< "${results#$'\n'}"
}

# fill NAME COMMAND...: the command's output replaces what stands between the markers of that name.
fill() {
    "${@:2}" > "$work/table"
    sed -e "/^<!-- $1 -->/,/^<!-- end -->/{/^|/d}" -e "/^<!-- $1 -->/r $work/table" ../claims.md > "$work/page"
    cp "$work/page" ../claims.md
}

# plot PROGRAM RANGE: the plots of an LCE program beside the naive one.
plot() {
    "$vm" sweep "lce/$1.pram" --over "n=$2" --against lce/naive.pram --svg "$work" > "$work/$1-3"
    for name in insert delete lcp lcs shared-words; do
        mv "$work/$name.svg" "$1-$name.svg"
    done
}

depths=(2 3 4 8)
plot lce '2^8..2^16'
plot lean '2^10..2^22'
# The README shows the first two of these five panels.
sed -e '1s/1800/720/g' -e '1s/; insert: work[^"]*//' -e '/translate(720)/,$c</svg>' lean-insert.svg > crossover.svg
for program in lce lean; do
    for d in 2 4 8; do
        "$vm" sweep "lce/$program.pram" -D "d=$d" --over n=16 --against lce/naive.pram > "$work/$program-$d"
    done
done
fill theorem theorem_table
fill depths depth_table
fill processors crossover_table 'fewer processors'
fill work crossover_table 'less work'
fill results results_table

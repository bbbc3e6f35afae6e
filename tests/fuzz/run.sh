#!/bin/bash
# Builds libFuzzer harnesses with clang, under ASan and UBSan, and runs them.
#
#   tests/fuzz/run.sh                  a short seeded run of every harness, as in CI
#   tests/fuzz/run.sh NAME             the same for tests/fuzz/NAME.c
#   tests/fuzz/run.sh NAME SECONDS     a long run, which keeps its corpus in build-fuzz/
#   tests/fuzz/run.sh NAME FILE        one input again, such as build-fuzz/crash-...
#
# A harness names its first inputs in a line " * Seeds: PATTERN...", with patterns for `find -path`
# from the top of the tree, and any flags for the linker in a line " * Link: FLAG...".
# tests/fuzz/NAME.dict is its dictionary, if there is one.
set -euo pipefail

top=$(cd "$(dirname "$0")/../.." && pwd)
build=$top/build-fuzz
export ASAN_OPTIONS=${ASAN_OPTIONS:-malloc_context_size=8:quarantine_size_mb=32}
flags=(-O1 -g '-fsanitize=address,undefined' -fno-sanitize-recover=all)

build_library() {
    mkdir -p "$build"
    [ -x "$top/configure" ] || (cd "$top" && autoreconf -i)
    [ -f "$build/Makefile" ] ||
        (cd "$build" && ../configure -q CC=clang CFLAGS="${flags[*]} -w -fsanitize=fuzzer-no-link")
    make -s -C "$build" compiler/syntax/parser.h
    make -s -C "$build" libpram.a
}

# What a harness says after " * KEY: ".
field() {
    sed -n "s/^ \* $2: //p" "$top/tests/fuzz/$1.c" | sed 's| \*/$||'
}

build_harness() {
    local libraries
    read -ra libraries <<<"$(pkg-config --cflags --libs jansson zlib libedit) $(field "$1" Link)"
    clang -std=c11 -D_GNU_SOURCE -DSOURCE_TREE="\"$top\"" "${flags[@]}" -fsanitize=fuzzer \
        -I"$top" -I"$build" "$top/tests/fuzz/$1.c" "$build/libpram.a" "${libraries[@]}" \
        -lm -pthread -o "$build/fuzz-$1"
}

# Copies the harness's seeds into a folder.
sow() {
    local patterns pattern file
    read -ra patterns <<<"$(field "$1" Seeds)"
    mkdir -p "$2"
    for pattern in "${patterns[@]}"; do
        while read -r file; do
            cp "$top/$file" "$2/seed${file//[.\/]/-}"
        done < <(cd "$top" && find . -path './build*' -prune -o -type f -path "./$pattern" -print)
    done
}

fuzz() {
    local name=$1 length=${2:-} corpus=$build/corpus-$1
    local options=(-timeout=25 -rss_limit_mb=3000 -max_len=20000 -artifact_prefix="$build/")
    [ ! -f "$top/tests/fuzz/$name.dict" ] || options+=(-dict="$top/tests/fuzz/$name.dict")
    build_harness "$name"
    if [ -f "$length" ]; then
        "$build/fuzz-$name" "$length"
        return
    elif [ -n "$length" ]; then
        options+=(-max_total_time="$length")
    else
        corpus+=-short
        rm -rf "$corpus"
        options+=(-seed=1 -runs=5000 -verbosity=0)
    fi
    sow "$name" "$corpus"
    "$build/fuzz-$name" "${options[@]}" -print_final_stats=1 "$corpus"
}

if [ $# -gt 2 ] || { [ $# -gt 0 ] && [ ! -f "$top/tests/fuzz/$1.c" ]; }; then
    echo "usage: $0 [NAME [SECONDS | FILE]], for a harness tests/fuzz/NAME.c" >&2
    exit 2
fi
build_library
if [ $# -gt 0 ]; then
    fuzz "$@"
else
    for harness in "$top"/tests/fuzz/*.c; do
        fuzz "$(basename "$harness" .c)"
    done
fi

#!/bin/sh
# Usage: embed.sh PAGE STYLE SCRIPT...
# Prints the viewer as a C array: the page with its style sheet and scripts in place of the lines
# that link them. The scripts become one module, so their imports and `export` keywords are dropped.
set -eu
page=$1 style=$2
shift 2

assemble() {
    while IFS= read -r line; do
        case $line in
        *'<link rel="stylesheet"'*)
            echo '<style>'
            cat "$style"
            echo '</style>'
            ;;
        *'<script type="module"'*)
            echo '<script type="module">'
            sed -e '/^import .*;$/d' -e 's/^export //' "$@"
            echo '</script>'
            ;;
        *) printf '%s\n' "$line" ;;
        esac
    done <"$page"
}

echo '/* Generated from web/viewer/ by embed.sh. */'
echo 'const unsigned char viewer_page[] = {'
assemble "$@" | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
echo '0};'

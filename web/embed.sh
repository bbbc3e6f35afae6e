#!/bin/sh
# Usage: embed.sh ARRAY ENTRY
# Prints a C array that holds a script with all that it imports, or a page with its style sheet and
# its script in place of the lines that link them. The scripts become one module, so their imports,
# which must each take one line, and their `export` keywords are dropped.
set -eu
array=$1 entry=$2
folder=$(dirname "$entry")
included=

# Each script comes once, after those that it imports.
include() {
    set -- "$(cd "$(dirname "$1")" && pwd)/$(basename "$1")"
    case $included in *"<$1>"*) return ;; esac
    included="$included<$1>"
    # shellcheck disable=SC2013 # the names have no spaces
    for import in $(sed -n 's/^import .* from "\(.*\)";$/\1/p' "$1"); do
        include "$(dirname "$1")/$import"
    done
    sed -e '/^import .*;$/d' -e 's/^export //' "$1"
}

assemble_page() {
    while IFS= read -r line; do
        case $line in
        '<link rel="stylesheet" href="style.css">')
            echo '<style>'
            cat "$folder/style.css"
            echo '</style>'
            ;;
        '<script type="module" src="main.js"></script>')
            echo '<script type="module">'
            include "$folder/main.js"
            echo '</script>'
            ;;
        *) printf '%s\n' "$line" ;;
        esac
    done <"$entry"
}

echo '/* Generated from web/ by embed.sh. */'
echo "const unsigned char ${array}[] = {"
case $entry in
*.html) assemble_page ;;
*) include "$entry" ;;
esac | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
echo '0};'

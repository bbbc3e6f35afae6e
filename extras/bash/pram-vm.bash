# Bash completion for pram-vm. Commands and options come from --help, and names from the program on
# the command line, so nothing here lists them. It does not need the bash-completion package.

# Offers the lines of standard input that begin with the current word.
_pram_vm_offer() {
    local line
    while IFS= read -r line; do
        [[ -z $line || $line != "$current"* ]] || COMPREPLY+=("$line")
    done
}

# Offers folders, and the files whose names match the pattern.
_pram_vm_offer_files() {
    local path
    compopt -o filenames 2>/dev/null
    while IFS= read -r path; do
        # shellcheck disable=SC2053 # it is a pattern
        [[ ! -d ${path/#\~\//$HOME/} && $path != $1 ]] || COMPREPLY+=("$path")
    done < <(compgen -f -- "$current")
}

# The library is offered like files, one folder at a time.
_pram_vm_offer_programs() {
    local path rest
    _pram_vm_offer_files '*.pram'
    while IFS= read -r path; do
        [[ $path == "$current"* ]] || continue
        rest=${path#"$current"}
        [[ $rest != */* ]] || path=$current${rest%%/*}/
        COMPREPLY+=("$path")
    done < <("$tool" list --json 2>/dev/null | sed -n 's/^{"path":"\([^"]*\)".*/\1/p')
    [[ ${COMPREPLY[0]-} != */ ]] || compopt -o nospace 2>/dev/null
}

# Offers what the program declares with the keyword $1, with $2 after it.
_pram_vm_offer_names() {
    [[ ${operands[0]-} == *.pram ]] || return
    _pram_vm_offer < <("$tool" disasm "${operands[0]/#\~\//$HOME/}" 2>/dev/null |
        sed -n "s/^$1 \([A-Za-z0-9_]*\).*/\1${2-}/p")
}

# Prints the line of help for the option $1 from its long name on, if it takes an argument.
_pram_vm_describe() {
    local line pattern="^  (-.)?,? +(--[a-z0-9-]+) ([^ a-z].*)"
    while IFS= read -r line; do
        if [[ $line =~ $pattern && ($1 == "${BASH_REMATCH[1]}" || $1 == "${BASH_REMATCH[2]}") ]]; then
            echo "${BASH_REMATCH[2]} ${BASH_REMATCH[3]}"
        fi
    done <<<"$help"
}

_pram_vm_offer_argument() {
    local name argument text choices='^([a-z]+,? )+or [a-z]+$'
    read -r name argument text <<<"$1"
    case "$name $argument" in
    '--scenario '*) _pram_vm_offer_names scenario ;;
    *-op\ * | '--eval '*) _pram_vm_offer_names op ;;
    *\ NAME=*)
        compopt -o nospace 2>/dev/null
        _pram_vm_offer_names param =
        ;;
    *\ DIR) _pram_vm_offer_files '' ;;
    *\ FILE | *\ OUT) _pram_vm_offer_files '*' ;;
    *\ OTHER | *\ PROGRAM) _pram_vm_offer_programs ;;
    *)
        text=${text/ (the default)/}
        [[ ! $text =~ $choices ]] || _pram_vm_offer < <(tr -s ', ' '\n' <<<"${text/ or / }")
        ;;
    esac
}

_pram_vm_offer_operand() {
    local usage=${help%%$'\n'*}
    [[ " ${COMP_WORDS[*]} " != *' --merge '* ]] || usage=FILE
    case "${#operands[@]} $usage" in
    0*PROGRAM* | *PROGRAM...*) _pram_vm_offer_programs ;;
    1*SCRIPT*) _pram_vm_offer_files '*.ops' ;;
    *FILE*) _pram_vm_offer_files '*' ;;
    esac
}

# Sets `operands`, and `pending` if the current word is an option's argument. Bash splits words at
# "=", so "--model=crew" and "-D n=8" come in pieces.
_pram_vm_read_words() {
    local i word
    for ((i = $1; i < COMP_CWORD; i++)); do
        word=${COMP_WORDS[i]}
        if [[ $word == = ]]; then
            pending=${pending:-value}
        elif [[ -n $pending ]]; then
            pending=''
        elif [[ $word == -?* ]]; then
            pending=$(_pram_vm_describe "$word")
        else
            operands+=("$word")
        fi
    done
}

_pram_vm() {
    local tool=${1/#\~\//$HOME/} current=${2-} command=run first=1 commands help pending='' operands=()
    COMPREPLY=()
    commands=$("$tool" --help 2>/dev/null | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
    if ((COMP_CWORD == 2)) && [[ ${COMP_WORDS[1]} == help ]]; then
        _pram_vm_offer <<<"$commands"
        return
    elif ((COMP_CWORD == 1)); then
        _pram_vm_offer <<<"$commands"
        [[ $current != -* ]] || _pram_vm_offer <<<--version
        [[ -n $current ]] || return 0
    elif grep -qxF -- "${COMP_WORDS[1]}" <<<"$commands"; then
        command=${COMP_WORDS[1]} first=2
    fi
    help=$("$tool" "$command" --help 2>/dev/null)
    _pram_vm_read_words "$first"
    if [[ -n $pending ]]; then
        _pram_vm_offer_argument "$pending"
    elif [[ $current == -* ]]; then
        _pram_vm_offer < <(sed -n 's/^  .\{4\}\(--[a-z0-9-]*\).*/\1/p' <<<"$help")
    elif [[ ${COMP_WORDS[COMP_CWORD]} != = ]]; then
        _pram_vm_offer_operand
    fi
    return 0
}

complete -F _pram_vm pram-vm

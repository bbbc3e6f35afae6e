# Fills in the template of the man page. Its section on commands is made from what `--help` prints,
# so the two cannot differ. The environment gives PRAM_VM, VERSION, DATE, programsdir and
# docdir.

function replaced(text, old, new,    at, done) {
    for (done = ""; (at = index(text, old)) > 0; text = substr(text, at + length(old)))
        done = done substr(text, 1, at - 1) new
    return done text
}

function roff(text) {
    text = replaced(replaced(text, "\\", "\\e"), "-", "\\-")
    return "\\&" replaced(replaced(text, "'", "\\(aq"), "^", "\\(ha")
}

function help_of(command) {
    return "\"$PRAM_VM\" " command " --help"
}

# As in "  -D, --define NAME=VALUE   set a param". The argument is quoted, or has no small letter.
function print_option(line,    names, argument) {
    match(line, /--[a-z0-9-]+/)
    names = substr(line, 1, RSTART + RLENGTH - 1)
    line = substr(line, RSTART + RLENGTH)
    if (match(line, /^ ('[^']*'|[^ a-z]+) /)) {
        argument = " \\fI" roff(substr(line, 2, RLENGTH - 2)) "\\fR"
        line = substr(line, RLENGTH)
    }
    sub(/^ +/, "", names)
    sub(/^ +/, "", line)
    print ".TP\n\\fB" roff(names) "\\fR" argument "\n" roff(line)
}

# A line that ends in an example has no full stop, so the next sentence must not run on from it.
function break_between(previous, line) {
    if (previous == "")
        return ".PP\n"
    return previous !~ /^Usage|[.;,]$/ && line ~ /^[A-Z][a-z]/ ? ".br\n" : ""
}

function print_command(command,    line, previous, lines, in_options) {
    while ((help_of(command) | getline line) > 0) {
        if (++lines == 1)
            print ".SS " roff(substr(line, length("Usage: ") + 1))
        else if (line == "Options:")
            in_options = 1
        else if (in_options && line !~ /--help/)
            print_option(line)
        else if (!in_options && line != "")
            print break_between(previous, line) roff(line)
        previous = line
    }
    close(help_of(command))
    if (!in_options)
        give_up(command)
}

function give_up(command) {
    print "from-help.awk: no help from pram-vm " command | "cat >&2"
    exit 1
}

function print_commands(    line, words, listing, count) {
    while ((help_of("") | getline line) > 0) {
        listing = line == "Commands:" || (listing && line != "")
        if (listing && line ~ /^  /) {
            split(line, words, " ")
            print_command(words[1])
            count++
        }
    }
    if (!count)
        give_up("")
}

$0 == "@COMMANDS@" {
    if (ENVIRON["PRAM_VM"] != "")
        print_commands()
    else
        print roff("'pram-vm --help' lists the commands, and 'pram-vm COMMAND --help' their options.")
    next
}

{
    line = replaced($0, "@VERSION@", ENVIRON["VERSION"])
    line = replaced(line, "@DATE@", ENVIRON["DATE"])
    line = replaced(line, "@programsdir@", replaced(roff(ENVIRON["programsdir"]), "/", "/\\:"))
    print replaced(line, "@docdir@", replaced(roff(ENVIRON["docdir"]), "/", "/\\:"))
}

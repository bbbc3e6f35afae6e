/* The man page, the completion and the editors' files agree with the program. */
#include <stdlib.h>
#include <string.h>

#include "compiler/lower/lower.h"
#include "tests/support/shell.h"

/* Prints "COMMAND --OPTION" for each option of each command. */
#define EACH_OPTION                                                                                \
    "pram-vm --help | sed -n '/^Commands:/,/^$/s/^  \\([a-z]*\\) .*/\\1/p' |"                      \
    " while read -r c; do pram-vm $c --help | grep -o '^  ....--[a-z-]*' | cut -c7- |"             \
    " sed \"s/^/$c /\"; done"

static bool has_tool(const char *name) {
    return system(format_text("command -v %s >/dev/null", name)) == 0;
}

/* The words of the text, sorted, with a blank after each. */
static const char *word_set(const char *text) {
    write_file("words", text);
    return shell("tr -cs 'a-z0-9' '\\n' <words | grep . | sort -u | tr '\\n' ' '").out;
}

static const char *keywords(void) {
    return shell("sed -n 's/^\\([a-z][a-z]*\\)[ /].*TOKEN_.*/\\1/p' \"$SRC/compiler/lexer.l\"").out;
}

/* The instructions that a line can begin with, and that are no keywords. */
static const char *mnemonics(void) {
    const char *reserved = format_text(" %s", word_set(keywords())), *found = "";
    for (int op = 0; op < OPCODE_COUNT; op++) {
        const char *name = opcodes[op].mnemonic;
        if (contains(reserved, format_text(" %s ", name)) || *name < 'a')
            continue;
        write_file("p.pram", format_text("op f(x)\n  %s x\nend\n", name));
        Program *program = compile(&(CompileOptions){.path = "p.pram"});
        if (!program->error_count || !contains(program->errors[0].message, "unknown instruction"))
            found = format_text("%s %s", found, name);
        program_free(program);
    }
    return found;
}

static const char *joined(const char *const *names, size_t count) {
    return count ? format_text("%s %s", joined(names, count - 1), names[count - 1]) : "";
}

static const char *builtins(void) {
    const char *found = "";
    for (int i = 0; builtin_name(i); i++)
        found = format_text("%s %s", found, builtin_name(i));
    return found;
}

/* A Vim rule lists its words after `keyword`, or as the first choice of small words. */
static const char *vim_words(const char *group) {
    return shell("grep '^syntax [a-z]* pram%s' \"$SRC/extras/vim/syntax/pram.vim\" | sed -E"
                 " -e 's/^syntax keyword [A-Za-z]* //; s/ nextgroup.*//'"
                 " -e 's/.*%%\\(([a-z0-9]+(\\|[a-z0-9]+)+)\\).*/\\1/'",
                 group)
        .out;
}

/* A TextMate rule lists its words as its first group that captures. */
static const char *textmate_words(const char *prefix) {
    json_t *grammar = json_load_file(source_path("extras/textmate/pram.tmLanguage.json"),
                                     JSON_REJECT_DUPLICATES, NULL);
    const char *name, *found = "";
    json_t *rule;
    json_object_foreach(json_object_get(grammar, "repository"), name, rule) {
        if (strncmp(name, prefix, strlen(prefix)) != 0)
            continue;
        const char *group = json_string_value(json_object_get(rule, "match"));
        while (*group && (group[0] != '(' || group[1] == '?'))
            group++;
        found = format_text("%s %.*s", found, (int)strcspn(group, ")"), group);
    }
    json_decref(grammar);
    return found;
}

START_TEST(the_editors_know_the_words_of_the_compiler) {
    const struct {
        const char *vim, *textmate, *words;
    } lists[] = {
        {"Keyword", "keyword", keywords()},
        {"Mnemonic", "mnemonic", mnemonics()},
        {"Builtin", "builtin", builtins()},
        {"Model", "model", joined(model_names, MODEL_COUNT)},
        {"Measure", "measure", joined(measure_names, MEASURE_COUNT)},
    };
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const char *wanted = word_set(lists[i].words);
        ck_assert_uint_gt(strlen(wanted), 20);
        const char *vim = word_set(vim_words(lists[i].vim));
        const char *textmate = word_set(textmate_words(lists[i].textmate));
        ck_assert_str_eq(vim, wanted);
        ck_assert_str_eq(textmate, wanted);
    }
}

/* The text is what stands before and after the character that is looked at. */
static const struct {
    const char *file, *before, *after, *group;
} colours[] = {
    {"a.pram", "model ", "erew", "Constant"},
    {"a.pram", "op ", "add(x)", "Function"},
    {"a.pram", "  ", "par i < n", "Statement"},
    {"a.pram", "  ", "add x, x, 1", "Special"},
    {"a.pram", "  ", "add = 1", ""},
    {"a.pram", "  ", "switch k", "Statement"},
    {"a.pram", "  ", "switch -= 1", ""},
    {"a.pram", "  x = ", "max(x, 1)", "Function"},
    {"a.pram", "  x = tree.", "max(x)", ""},
    {"a.pram", "  x = '#' + ", "0x1F", "Number"},
    {"a.pram", "  x = t", "2", ""},
    {"a.pram", "  require x, \"\\\" ", "# end\"", "String"},
    {"a.pram", "  require x, \"a ", "{x:c}\"", "SpecialChar"},
    {"a.pram", "  x = 1 # it's the ", "end", "Comment"},
    {"a.pram", "claim f: time 1, ", "processors n", "Special"},
    {"a.pram", "claim ", "space n", "Special"},
    {"b.ops", "", "insert 4 'x'", "Function"},
    {"b.ops", "insert 4 '#' ", "=> 3", "Operator"},
    {"b.ops", "load @fasta:", "chr1.fa", "Include"},
    {"b.ops", "load \"a\" ", "# text", "Comment"},
};

#define VIM "vim -es -N -u NONE -i NONE --cmd \"set rtp^=$SRC/extras/vim\" -S script.vim"

START_TEST(vim_detects_and_colours_both_kinds_of_file) {
    const char *script = "filetype plugin on\nsyntax on\nlet seen = []\n", *wanted = "";
    for (size_t i = 0; i < COUNT_OF(colours); i++) {
        const char *file = format_text("%zu%s", i, colours[i].file);
        write_file(file, format_text("%s%s\n", colours[i].before, colours[i].after));
        script = format_text("%sedit %s\nlet id = synID(1, %zu, 1)\n"
                             "call add(seen, '%s ' . (id ? matchstr(execute('hi ' ."
                             " synIDattr(id, 'name')), 'links to \\zs\\w*') : ''))\n",
                             script, file, strlen(colours[i].before) + 1, file);
        wanted = format_text("%s%s %s\n", wanted, file, colours[i].group);
    }
    write_file("bad.pram", "op f()\n  return y\nend\n");
    write_file("script.vim", format_text("%sedit bad.pram\nsilent make\n"
                                         "call add(seen, join(map(getqflist(), 'v:val.lnum')))\n"
                                         "call writefile(seen, 'seen')\nquit\n",
                                         script));
    Outcome outcome = shell(VIM " >/dev/null && cat seen");
    EXPECT_STATUS(outcome, 0);
    ck_assert_str_eq(outcome.out, format_text("%s2\n", wanted));
}

START_TEST(the_man_page_has_every_option_and_no_warning) {
    Outcome page =
        shell("LC_ALL=C MANWIDTH=80 man --warnings=w -l '%s/pram-vm.1' >page", BUILD_TREE);
    EXPECT_STATUS(page, 0);
    ck_assert_str_eq(page.err, "");
    EXPECT_TEXT(read_text("page"), "-D, --define NAME=VALUE\n");
    EXPECT_TEXT(read_text("page"), "set a param, as in -D n=2^16\n");
    Outcome missing = shell("%s | grep -v -e --help | while read -r c option; do"
                            " sed -n \"/^   pram-vm $c /,/^   pram-vm /p\" page |"
                            " grep -qE \"^ +(-., )?$option( |\\$)\" || echo $c $option; done",
                            EACH_OPTION);
    ck_assert_str_eq(missing.out, "");
    ck_assert_str_eq(shell("grep -E '@[A-Za-z]+@' page").out, "");
}

/* The words are split as bash splits them, and the last is the one to complete. */
static const struct {
    const char *words, *offered;
} completions[] = {
    {"ver", "verify "},
    {"--ver", "--version "},
    {"help d", "debug disasm "},
    {"run --max-", "--max-memory --max-operations --max-steps "},
    {"mine.pram --wea", "--weakest "},
    {"run m", "mine.pram more "},
    {"run classic/prefix", "classic/prefix-sums.pram "},
    {"run mine.pram m", "mine.ops more "},
    {"run -D n = 8 --json mine.pram m", "mine.ops more "},
    {"run -I m", "more "},
    {"run --model c", "common crew "},
    {"run --model = m", "max min "},
    {"run --seed ''", ""},
    {"run mine.pram --scenario ''", "large small "},
    {"run mine.pram -D ''", "n= "},
    {"debug mine.pram -e f", "fill "},
    {"check mine.pram mi", "mine.pram "},
    {"bound mine.pram m", ""},
    {"trace mine.", "mine.ops mine.pram mine.txt "},
};

#define COMPLETE                                                                                   \
    "source \"$SRC/extras/bash/pram-vm.bash\"\n"                                                   \
    "try() { COMP_WORDS=(pram-vm \"$@\") COMP_CWORD=$#; _pram_vm pram-vm \"${!#}\"\n"              \
    "  for word in \"${COMPREPLY[@]}\"; do echo \"$word\"; done | sort; }\n"

START_TEST(bash_completes_commands_options_files_and_names) {
    write_file("mine.pram",
               "param n = 1\nop fill()\nend\nscenario small\nend\nscenario large\nend\n");
    EXPECT_STATUS(shell("mkdir more && touch mine.ops mine.txt"), 0);
    for (size_t i = 0; i < COUNT_OF(completions); i++) {
        /* Most need no library, and listing it takes a while. */
        const char *library = contains(completions[i].words, "classic") ? "" : "more";
        write_file("try.bash", format_text(COMPLETE "try %s", completions[i].words));
        Outcome outcome = shell("PRAM_LIBRARY=%s bash try.bash | tr '\\n' ' '", library);
        EXPECT(strcmp(outcome.out, completions[i].offered) == 0 && !*outcome.err,
               "%s gives \"%s\"%s", completions[i].words, outcome.out, outcome.err);
    }
    write_file("try.bash", COMPLETE "for c in $(cut -d' ' -f1 options | uniq); do\n"
                                    "  try \"$c\" -- | sed \"s/^/$c /\"\ndone | sort");
    Outcome wanted = shell("%s | sort | tee options", EACH_OPTION);
    EXPECT_TEXT(wanted.out, "debug --echo\n");
    Outcome offered = shell("bash try.bash");
    ck_assert_str_eq(offered.out, wanted.out);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_editors_know_the_words_of_the_compiler);
    if (has_tool("vim"))
        tcase_add_test(tests, vim_detects_and_colours_both_kinds_of_file);
    if (has_tool("man") && has_tool("groff"))
        tcase_add_test(tests, the_man_page_has_every_option_and_no_warning);
    if (has_tool("bash"))
        tcase_add_test(tests, bash_completes_commands_options_files_and_names);
}

/* The man page, the reference page, the completion and the editors' files agree with the program.
 */
#include <stdlib.h>
#include <string.h>

#include "compiler/lower/lower.h"
#include "tests/docs/page.h"
#include "vm/cli/commands.h"
#include "vm/script/data.h"

#define X(name) #name,
static const char *const commands[] = {COMMANDS(X)};
#undef X

/* The long options in the command's help, each on a line, in order. */
static const char *options_of(const char *command) {
    const char *found = "", *line = strstr(shell("pram-vm %s --help", command).out, "\nOptions:");
    while (line && (line = strchr(line + 1, '\n')) && line[1]) {
        const char *name = strstr(line, "--");
        found = format_text("%s%.*s\n", found, (int)strcspn(name, " "), name);
    }
    return found;
}

static bool has_tool(const char *name) {
    return system(format_text("command -v %s >/dev/null", name)) == 0;
}

static int compare_words(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static const char *joined(const char *const *names, size_t count) {
    return count ? format_text("%s%s ", joined(names, count - 1), names[count - 1]) : "";
}

/* The words of the text, sorted, with a blank after each. */
static const char *word_set(const char *text) {
    static const char separators[] = " \n|(";
    const char **words = NULL;
    size_t count = 0;
    for (size_t length; *(text += strspn(text, separators)); text += length) {
        length = strcspn(text, separators);
        APPEND(words, count, format_text("%.*s", (int)length, text));
    }
    if (count)
        qsort(words, count, sizeof *words, compare_words);
    const char *set = joined(words, count);
    free(words);
    return set;
}

static const char *keywords(void) {
    return shell(
               "sed -n 's/^\\([a-z][a-z]*\\)[ /].*TOKEN_.*/\\1/p' \"$SRC/compiler/syntax/lexer.l\"")
        .out;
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
    for (Mark mark = MARK_NODE; mark < MARK_COUNT; mark++)
        found = format_text("%s %s", found, mark_mnemonics[mark]);
    return found;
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
    const char *text = read_text("page");
    ck_assert(!contains(text, "dir@") && !contains(text, "@VERSION"));
    EXPECT_STATUS(shell("tail -n 1 page | grep -E ' [0-9]{4}-[0-9]{2}-[0-9]{2} '"), 0);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const char *from = strstr(text, format_text("\n   pram-vm %s ", commands[i]));
        EXPECT(from, "no section on %s", commands[i]);
        const char *to = strstr(from + 1, "\n   pram-vm ");
        const char *section = to ? format_text("%.*s", (int)(to - from), from) : from;
        const char *option = options_of(commands[i]);
        for (; strcmp(option, "--help\n") != 0; option = strchr(option, '\n') + 1)
            EXPECT_TEXT(section, format_text(" %.*s", (int)strcspn(option, "\n"), option));
    }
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
    {"run cl", "classic/ "},
    {"run classic/s", "classic/sum.pram "},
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

static const char driver[] = "source \"$SRC/extras/bash/pram-vm.bash\"\n"
                             "try() {\n"
                             "  COMP_WORDS=(pram-vm \"$@\") COMP_CWORD=$#\n"
                             "  _pram_vm pram-vm \"${!#}\"\n"
                             "  echo \"${COMPREPLY[*]}\"\n"
                             "}\n";

/* Each try prints one line. */
static void expect_offer(const char **output, const char *typed, const char *wanted) {
    size_t length = strcspn(*output, "\n");
    const char *offered = word_set(format_text("%.*s", (int)length, *output));
    EXPECT(strcmp(offered, wanted) == 0, "%s gives \"%s\", not \"%s\"", typed, offered, wanted);
    *output += length + ((*output)[length] == '\n');
}

START_TEST(bash_completes_commands_options_files_and_names) {
    write_file("mine.pram",
               "param n = 1\nop fill()\nend\nscenario small\nend\nscenario large\nend\n");
    const char *script = driver;
    for (size_t i = 0; i < COUNT_OF(completions); i++)
        script = format_text("%stry %s\n", script, completions[i].words);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        script = format_text("%stry %s --\n", script, commands[i]);
    write_file("try.bash", script);
    Outcome outcome =
        shell("mkdir -p more/classic && touch mine.ops mine.txt &&"
              " cp mine.pram more/classic/sum.pram && PRAM_LIBRARY=more bash try.bash");
    ck_assert_str_eq(outcome.err, "");
    for (size_t i = 0; i < COUNT_OF(completions); i++)
        expect_offer(&outcome.out, completions[i].words, completions[i].offered);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        expect_offer(&outcome.out, commands[i], word_set(options_of(commands[i])));
}

/* Runs its examples, and returns its text. */
static const char *expect_true_page(const char *name) {
    const char *page = read_text(source_path(name));
    PageResult result = run_page(page);
    if (result.error && getenv("PRAM_UPDATE_PAGES"))
        write_file(source_path(name), result.mended);
    EXPECT(!result.error, "%s, %.3000s", name, result.error);
    return page;
}

START_TEST(the_reference_page_is_true_and_complete) {
    const char *page = expect_true_page("docs/commands.md");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        EXPECT_TEXT(page, format_text(i ? "`pram-vm %s " : "`pram-vm [%s] ", commands[i]));
    const char *option = format_text("%s%s%s%s", options_of("run"), options_of("check"),
                                     options_of("disasm"), options_of("bound"));
    for (; *option; option = strchr(option, '\n') + 1)
        if (strncmp(option, "--trace-", strlen("--trace-")) != 0)
            EXPECT_TEXT(page, format_text("%.*s", (int)strcspn(option, "\n"), option));
}

START_TEST(the_page_on_scripts_is_true_and_complete) {
    const char *page = expect_true_page("docs/scripts.md");
    const char *manual = read_text(source_path("extras/man/pram-vm.1.in"));
    for (DataFormat format = DATA_FASTA; format < DATA_FORMATS; format++) {
        EXPECT_TEXT(page, format_text("`@%sFILE`", data_prefixes[format]));
        EXPECT_TEXT(manual, format_text("@%s FILE", data_prefixes[format]));
    }
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_page_on_scripts_is_true_and_complete);
    tcase_add_test(tests, the_editors_know_the_words_of_the_compiler);
    tcase_add_test(tests, the_reference_page_is_true_and_complete);
    if (has_tool("vim"))
        tcase_add_test(tests, vim_detects_and_colours_both_kinds_of_file);
    if (has_tool("man") && has_tool("groff"))
        tcase_add_test(tests, the_man_page_has_every_option_and_no_warning);
    if (has_tool("bash"))
        tcase_add_test(tests, bash_completes_commands_options_files_and_names);
}

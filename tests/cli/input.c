/* Programs, scripts and data files, in the forms in which people save them. */
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/shell.h"

static const char program[] = "# Größe: a \"quoted\" word, and it's € 5\n"
                              "op echo(xs[])  # é: \"\n"
                              "  return xs\n"
                              "end\n"
                              "op accent(x)\n"
                              "  return x + 'é'\n"
                              "end\n";

static const char script[] = "# Größe: \"quoted\", it's\n"
                             "accent -3 => 230  # é: '\n"
                             "echo \"crème: #1\" => [99, 114, 232, 109, 101, 58, 32, 35, 49]\n"
                             "echo @données.txt => \"é€\\nb\"\n"
                             "echo @fasta:genome.fa => \"ACGTNA\"\n"
                             "echo @numbers:numbers.csv => [1, -2, 3, 4]\n"
                             "echo @edges:graph.col => [0, 2]\n";

typedef struct {
    const char *encoding, *mark, *line_end, *blank;
    bool unfinished; /* the last line has no end */
} Saving;

static const Saving savings[] = {
    {"UTF-8", "", "\n", " ", false},
    {"UTF-8", "\uFEFF", "\n", " ", false},
    {"UTF-16LE", "\uFEFF", "\r\n", " ", false},
    {"UTF-16BE", "\uFEFF", "\n", " ", true},
    {"UTF-16LE", "", "\n", " ", false},
    {"UTF-16BE", "", "\r", " ", false},
    {"WINDOWS-1252", "", "\r\n", " ", false},
    {"UTF-8", "", "\r\n", " ", false},
    {"UTF-8", "", "\r", " ", false},
    {"UTF-8", "", "\n", "\t", false},
    {"UTF-8", "", " \t \n", " ", false},
    {"UTF-8", "", "\n", " ", true},
};

static void save(const char *name, const char *text, Saving how) {
    const char *changed = how.mark;
    for (bool quoted = false; *text; text++) {
        quoted = *text != '\n' && quoted != (*text == '"');
        if (*text == '\n')
            changed = format_text("%s%s", changed, text[1] || !how.unfinished ? how.line_end : "");
        else
            changed = format_text("%s%c", changed, *text == ' ' && !quoted ? *how.blank : *text);
    }
    char bytes[2000], *out = bytes;
    size_t left = strlen(changed), room = sizeof bytes;
    iconv_t converter = iconv_open(how.encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, (char **)&changed, &left, &out, &room), 0);
    iconv_close(converter);
    write_bytes(name, bytes, (size_t)(out - bytes));
}

START_TEST(every_way_of_saving_gives_the_same) {
    Saving how = savings[_i];
    EXPECT_STATUS(shell("mkdir 'für später'"), 0);
    save("für später/écho.pram", program, how);
    save("für später/main.pram",
         "use \"écho.pram\" as m\nop echo(xs[])\n  return m.echo(xs)\nend\n"
         "op accent(x)\n  return m.accent(x)\nend\n",
         how);
    save("für später/script.ops", script, how);
    save("für später/genome.fa", ">séq 1: \"x\"\nACg\ntn\n\nA\n", how);
    save("für später/numbers.csv", "1, -2\n3 4\n", how);
    save("für später/graph.col", "c é\np edge 3 1\ne 1 3\n", how);
    /* In a text, blanks are part of the data. */
    how.line_end += strspn(how.line_end, " \t");
    save("für später/données.txt", "é€\nb\n", how);
    Outcome named = shell("pram-vm 'für später/main.pram' 'für später/script.ops'");
    EXPECT_STATUS(named, 0);
    EXPECT_TEXT(named.out, "6 of 6 expected answers right");
    Outcome piped = shell("cd 'für später' && pram-vm main.pram - <script.ops");
    ck_assert_str_eq(piped.out, named.out);
}
END_TEST

START_TEST(places_do_not_depend_on_the_way_of_saving) {
    save("bad.pram", "# é\nop f()\n  return 'é' + x\nend\n", savings[_i]);
    Outcome outcome = shell("pram-vm check bad.pram");
    EXPECT_STATUS(outcome, 2);
    EXPECT_TEXT(outcome.err, "bad.pram:3:16: error: unknown name 'x'");
}
END_TEST

/* `outcome` is a list as a script writes it, or else part of the error. */
static void expect_outcome(const char *line, const char *outcome) {
    bool good = strchr("[\"", *outcome);
    write_file("p.pram", program);
    write_file("s.ops", good ? format_text("%s => %s", line, outcome) : line);
    Outcome run = shell("pram-vm p.pram s.ops");
    EXPECT_STATUS(run, good ? 0 : 2);
    EXPECT_TEXT(good ? run.out : run.err, good ? "1 of 1 expected" : outcome);
}

static const struct {
    const char *line, *outcome;
} lines[] = {
    {"echo([1 2, 'c', -0x10, +4,])", "[1, 2, 99, -16, 4]"},
    {"echo \"\\t\\\"\\x41\\u00e9\"", "[9, 34, 65, 233]"},
    {"echo [0xFFFFFFFFFFFFFFFF, -9223372036854775808]", "[-1, 0x8000000000000000]"},
    {"accent 18446744073709551616", "s.ops:1:8: error: this number does not fit"},
    {"accent −1",
     "s.ops:1:8: error: expected a number, 'c', \"text\", [a, list] or @file: − (U+2212) "
     "is a typographic minus"},
    {"accent ‘a’", "is a curly quote"},
    {"echo “abc”", "is a curly quote"},
    {"echo \"abc”", "s.ops:1:6: error: this string ends in a curly quote"},
    {"\nacent 1", "s.ops:2:1: error: there is no op 'acent'; did you mean 'accent'?"},
    {"nothing_like_it", "choose from echo, accent"},
    {"accent", "an argument is missing; the call is: accent x"},
    {"accent 1 2", "s.ops:1:10: error: too many arguments"},
    {"accent [1]", "s.ops:1:8: error: 'accent' takes one word for 'x', not a list"},
    {"accent 1 => [1]", "s.ops:1:13: error: 'accent' returns one word, not a list"},
    {"accent 1 = 2", "s.ops:1:10: error: expected '=>'"},
    {"accent 1+2", "a script has no arithmetic"},
    {"echo [1, 2", "expected a number or ']', but the line ends"},
    {"echo @nowhere", "s.ops:1:6: error: cannot read nowhere: No such file"},
    {"echo @.", "cannot read .: Is a directory"},
};

START_TEST(script_lines) {
    expect_outcome(lines[_i].line, lines[_i].outcome);
}
END_TEST

START_TEST(what_is_not_text_is_refused) {
    write_file("p.pram", program);
    write_bytes("binary", "\177ELF\2\1\0\0", 8);
    write_bytes("cut", "\xFF\xFEo\0p", 5);
    static const char *const commands[] = {"check ./binary", "check ./cut", "p.pram binary",
                                           "p.pram - <binary", "p.pram - <cut"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        Outcome outcome = shell("pram-vm %s", commands[i]);
        EXPECT_STATUS(outcome, 2);
        EXPECT_TEXT(outcome.err, "it is not text in UTF-8, UTF-16 or Windows-1252");
    }
}
END_TEST

START_TEST(every_command_names_the_file_that_it_cannot_read) {
    static const char *const commands[] = {"check", "run p.pram", "debug p.pram", "trace",
                                           "sweep --merge"};
    write_file("p.pram", program);
    write_bytes("binary", "\177ELF\2\1\0\0", 8);
    EXPECT_STATUS(shell("mkdir folder"), 0);
    static const char *const files[] = {"./missing", "./binary", "./folder"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        Outcome outcome = shell("pram-vm %s %s", commands[i], files[_i]);
        EXPECT_STATUS(outcome, 2);
        EXPECT_TEXT(outcome.err, files[_i]);
    }
}
END_TEST

START_TEST(users_text_cannot_drive_the_terminal_or_break_json) {
    write_file("\xFF\033.pram", "op f()\n  return \033[2J\nend\n");
    Outcome outcome = shell("pram-vm check --json ./*.pram");
    EXPECT_STATUS(outcome, 2);
    ck_assert(!contains(outcome.err, "\033"));
    json_decref(json_lines(outcome.out));
    EXPECT_TEXT(outcome.out, "U+001B");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_way_of_saving_gives_the_same, 0, COUNT_OF(savings));
    tcase_add_loop_test(tests, places_do_not_depend_on_the_way_of_saving, 0, COUNT_OF(savings));
    tcase_add_loop_test(tests, script_lines, 0, COUNT_OF(lines));
    tcase_add_test(tests, what_is_not_text_is_refused);
    tcase_add_loop_test(tests, every_command_names_the_file_that_it_cannot_read, 0, 3);
    tcase_add_test(tests, users_text_cannot_drive_the_terminal_or_break_json);
}

/* Each limit of docs/limits.md, tried under a cap on the process's memory and time. */
#include <stdlib.h>

#include "tests/support/shell.h"

/* `count` copies of `text`, in which @ stands for the copy's number and $ for the next one. */
typedef struct {
    int count;
    const char *text;
} Piece;

typedef struct {
    const char *arguments; /* after "pram-vm run p.pram" */
    int status;
    const char *message; /* on standard error, or after success on standard output */
    Piece pieces[6];
} Case;

#define OP                                                                                         \
    { 1, "op f(x)\n" }
#define END                                                                                        \
    { 1, "\nend\n" }
#define TOO_DEEP "nested deeper than the limit of 500"

// clang-format off
static const Case cases[] = {
    /* Nesting. */
    {"-e 'f 1 => 451'", 0, "1 of 1", {OP, {1, "return x"}, {450, " + x"}, END}},
    {"-e 'f 1 => 1'", 0, "1 of 1", {OP, {450, "if x\n"}, {1, "return x\n"}, {451, "end\n"}}},
    {"", 2, TOO_DEEP, {OP, {1, "return x"}, {100000, " + x"}, END}},
    {"", 2, TOO_DEEP, {OP, {1, "return "}, {100000, "("}, END}},
    {"", 2, TOO_DEEP, {OP, {1, "return x"}, {100000, "[0]"}, END}},
    {"", 2, TOO_DEEP, {OP, {600, "while x\n"}, {601, "end\n"}}},
    {"", 2, TOO_DEEP, {OP, {1, "if x\n"}, {100000, "else if x\n"}, END, END}},
    {"", 2, TOO_DEEP, {{1000, "proc p@()\np$()\nend\n"}, {1, "proc p1000()"}, END}},
    {"", 2, TOO_DEEP, {{1, "param c0 = 1\n"}, {1000, "const c$ = c@ + 1\n"}}},
    /* Lengths. */
    {"", 2, "longer than the limit of 255 characters", {{1, "shared "}, {256, "a"}}},
    {"", 2, "longer than the limit of 255 names", {{1, "shared a"}, {255, ", a@"}}},
    {"", 2, "longer than the limit of 10000 terms",
     {{1, "param n = 1\nproc d(x)\nreturn x + x\nend\nclaim space "}, {60, "d("}, {1, "n"}, {60, ")"}}},
    {"", 2, "stopped after 20 errors", {{1000000, "?\n"}}},
    /* Expanded code. */
    {"", 2, "'p0' is larger than the limit of 25000000 expressions",
     {{60, "proc p@()\np$()\np$()\nend\n"}, {1, "proc p60()"}, END}},
    {"", 2, "more memory than the limit of 2048 MiB",
     {{1, "proc p()\nswitch 0\n"}, {20000, "case @\n"}, {1, "end\nend\nop f()\n"}, {10000, "p()\n"}, END}},
    {"", 2, "more instances than the limit of 20000", {{3, "use \"empty.pram\" as m@[j < 9000]\n"}}},
    {"", 2, "'use' cannot form a cycle", {{1, "use \"p.pram\" as self"}}},
    {"", 2, "'f' calls itself", {OP, {1, "f(x)"}, END}},
    /* Large, but within the limits. */
    {"-e 'f19999 => 19999'", 0, "1 of 1",
     {{20000, "op f@()\nreturn @\nend\nscenario s@\nend\nclaim f@: time 1\n"}}},
    {"-e 'f 0 => 50000'", 0, "1 of 1", {OP, {50000, "var v@ = x + 1\nx = v@\n"}, {1, "return x"}, END}},
    {"-e 'f 0 => 100000'", 0, "1 of 1", {OP, {1, "return len(\""}, {100000, "x"}, {1, "\") # "}, {100000, "x"}, END}},
    /* Runs. */
    {"-e 'f 1'", 5, "p.pram:2:1: limit: still running after the limit of 200000000 steps",
     {OP, {1, "while x\nend"}, END}},
    {"--max-steps 100", 5, "limit of 100 steps",
     {OP, END, {1, "scenario s\nrepeat i < 2^62\nf(i)\nend"}, END}},
    {"--max-steps 100 --invariants -e 'f 1'", 5, "in invariant i",
     {OP, END, {1, "invariant i\nwhile 1\nend"}, END}},
    {"-e 'f 1' --max-operations 10^6", 5, "limit of 1000000 operations",
     {OP, {1, "par i < 1000\nwhile x\nend\nend"}, END}},
    {"-e 'f 1'", 5, "p.pram:2:1: limit: 1099511627776 ",
     {OP, {1, "par i < 2^40\nx = i\nend"}, END}},
    {"-e 'f 1'", 5, "active processors do not fit", {OP, {1, "par i < 4, j < 2^100\nx = i\nend"}, END}},
    {"-e 'f 1'", 5, "p.pram:1:8: limit: the host cannot map", {{1, "shared a[2^60]\n"}, OP, END}},
    {"-e 'f 1'", 5, "p.pram:2:7: limit: the host cannot map", {OP, {1, "local a[2^40][2^40]"}, END}},
    {"-e 'f 1' --max-memory 32M", 5, "the memory limit of 32 MiB",
     {{1, "shared a[2^27]\n"}, OP, {1, "repeat i < 2^17\na[i * 1024] = 1\nend"}, END}},
    {"-e 'f 1' --max-memory 32M", 5, "the memory limit of 32 MiB",
     {{1, "shared a[2^27]\n"}, OP, {1, "par i < 2^17\na[i * 1024] = 1\nend"}, END}},
    {"-e 'f 1' --max-memory 32M", 5, "the memory limit of 32 MiB",
     {OP, {1, "par i < 2^19\nx = 1\nassert x\n"}, {1000, "var v@ = i * i + @\n"}, {1000, "assert v@ >= 0\n"}, {2, "end\n"}}},
    /* Reaching these takes seconds, so they are tried only if PRAM_LONG is set. */
    {"", 2, "larger than the limit of 5000000 instructions",
     {{1, "proc p()\nvar x\n"}, {1000, "mov x, 1\n"}, {1, "end\nop f()\n"}, {5100, "p()\n"}, END}},
    {"", 2, "or 25000000 expressions",
     {{1, "proc p()\nreturn 1"}, {200, " + 1"}, {1, "\nend\nop f()\n"}, {70000, "p()\n"}, END}},
};
// clang-format on

enum { SLOW_CASES = 2 };

static void write_pieces(const char *name, const Piece *pieces, size_t count) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    for (const Piece *piece = pieces; piece < pieces + count; piece++)
        for (int i = 0; i < piece->count; i++)
            for (const char *c = piece->text; *c; c++)
                if (*c == '@' || *c == '$')
                    fprintf(out, "%d", i + (*c == '$'));
                else
                    fputc(*c, out);
    fclose(out);
    write_file(name, text);
    free(text);
}

START_TEST(limits_hold) {
    const Case *tried = &cases[_i];
    write_pieces("p.pram", tried->pieces, COUNT_OF(tried->pieces));
    write_file("empty.pram", "");
    Outcome outcome = shell(CAPS "pram-vm run p.pram %s", tried->arguments);
    EXPECT_STATUS(outcome, tried->status);
    EXPECT_TEXT(tried->status ? outcome.err : outcome.out, tried->message);
}
END_TEST

START_TEST(an_endless_source_is_refused) {
    Outcome outcome = shell(CAPS "yes | pram-vm check /dev/stdin");
    EXPECT_STATUS(outcome, 2);
    EXPECT_TEXT(outcome.err, "larger than the limit of 64 MiB");
}
END_TEST

START_TEST(a_huge_script_or_data_file_is_refused_unread) {
    write_file("p.pram", "op f(xs[])\nend\n");
    EXPECT_STATUS(shell("truncate -s 5G huge"), 0);
    static const char *const arguments[] = {"huge", "-e 'f @huge'"};
    Outcome outcome = shell(CAPS "pram-vm p.pram %s", arguments[_i]);
    EXPECT_STATUS(outcome, 2);
    EXPECT_TEXT(outcome.err, "larger than the limit of 1024 MiB");
}
END_TEST

START_TEST(many_wrong_answers_take_linear_time) {
    write_file("p.pram", "op f(x)\nreturn x\nend\n");
    write_pieces("s.ops", (Piece[]){{1000000, "\n"}, {10000, "f @ => $\n"}}, 2);
    Outcome outcome = shell(CAPS "pram-vm p.pram s.ops --summary 2>&1 | tail -n 20");
    EXPECT_TEXT(outcome.out, "s.ops:1010000:11: mismatch");
    EXPECT_TEXT(outcome.out, "0 of 10000 expected answers right");
}
END_TEST

/* Were either quadratic, it would take minutes. */
START_TEST(the_trace_of_a_long_program_is_read_in_linear_time) {
    write_pieces("p.pram", (Piece[]){OP, {2000000, "\n"}, {10000, "x = x + @\n"}, END}, 4);
    EXPECT_STATUS(shell(CAPS "pram-vm p.pram -e 'f 0' --trace t --trace-level steps"), 0);
    Outcome outcome = shell(CAPS "pram-vm trace t --profile --top 0 | tail -n 1");
    EXPECT_TEXT(outcome.out, "p.pram:2010001  x = x + 9999");
}
END_TEST

START_TEST(an_op_among_many_is_found_at_once) {
    write_pieces("p.pram", (Piece[]){{50000, "op f@()\nend\n"}}, 1);
    write_pieces("s.ops", (Piece[]){{300000, "f49999\n"}}, 1);
    Outcome outcome = shell(CAPS "pram-vm p.pram s.ops --summary");
    EXPECT_STATUS(outcome, 0);
    EXPECT_TEXT(outcome.out, "f49999  300000");
}
END_TEST

START_TEST(a_program_reads_only_programs) {
    write_file("answers.txt", "secret\n");
    EXPECT_STATUS(shell("mkfifo pipe.pram && mkdir folder.pram"), 0);
    static const char *const names[] = {"answers.txt", "answers.txt\\0.pram", "pipe.pram",
                                        "folder.pram"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        write_file("p.pram", format_text("use \"%s\" as m\n", names[i]));
        Outcome outcome = shell(CAPS "pram-vm check p.pram");
        EXPECT_STATUS(outcome, 2);
        EXPECT_TEXT(outcome.err, i ? "cannot find" : "only files whose names end in .pram");
        ck_assert(!contains(outcome.err, "secret"));
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, limits_hold, 0,
                        (int)COUNT_OF(cases) - (getenv("PRAM_LONG") ? 0 : SLOW_CASES));
    tcase_add_test(tests, an_endless_source_is_refused);
    tcase_add_loop_test(tests, a_huge_script_or_data_file_is_refused_unread, 0, 2);
    tcase_add_test(tests, many_wrong_answers_take_linear_time);
    tcase_add_test(tests, the_trace_of_a_long_program_is_read_in_linear_time);
    tcase_add_test(tests, an_op_among_many_is_found_at_once);
    tcase_add_test(tests, a_program_reads_only_programs);
}

/* The bounds of recursive procs: known recurrences, and seeded ones against exact counts. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <uthash.h>

#include "tests/claims/cases.h"
#include "tests/claims/programs.h"
#include "tests/support/vm.h"

#define PROC(body) "proc r(m, x); if m > 4;" body "; end; end"
#define WORK(count) "par j < " count "; cell = 1; end"
#define ROUNDS(count) "repeat j < " count "; end"
#define FORK(count, size) "par i < " count "; r(" size ", i); end"
#define TWICE(size) "r(" size ", x); r(" size ", x)"

/* The first bound must be proved, and the second, which is false, must not. */
// clang-format off
#define TIGHT_FOR(body, measure, bound, less, procs) \
    {PROVED, "f: " measure " " bound, body, procs}, {UNPROVED, "f: " measure " " less, body, procs}
// clang-format on
#define TIGHT(...) TIGHT_FOR("r(n, x)", __VA_ARGS__)

static const Case cases[] = {
    /* The three cases of the master theorem. */
    TIGHT("time", "log(n)", "log(n) / logstar(n)", PROC("r(m / 2, x)")),
    TIGHT("time", "n", "n / logstar(n)", PROC(TWICE("m / 2"))),
    TIGHT("time", "n", "n / logstar(n)", PROC("r(m / 2, x);" ROUNDS("m"))),
    TIGHT("time", "n * log(n)", "n * log(log(n))",
          PROC("r(m / 2, x); r(m - m / 2, x);" ROUNDS("m"))),
    TIGHT("time", "n^(159/100)", "n^(158/100)", PROC(TWICE("m / 2") "; r(m / 2 + 1, x)")),
    TIGHT("time", "n^(1/2)", "n^(1/2) / logstar(n)", PROC(TWICE("m / 4"))),
    TIGHT("operations", "n^(281/100)", "n^(280/100)", PROC(FORK("7", "m / 2") ";" WORK("m^2"))),
    TIGHT("operations", "n^3", "n^3 / logstar(n)", PROC(FORK("8", "m / 2") ";" WORK("m^2"))),
    TIGHT("operations", "n * log(n)", "n", PROC("r(m / 2, x);" WORK("n"))),
    TIGHT("operations", "n * log(n)^2", "n * log(n)", PROC(TWICE("m / 2") ";" WORK("m * log(m)"))),
    /* Unequal parts. */
    TIGHT("time", "n", "n / logstar(n)", PROC("r(m / 5, x); r(7 * m / 10, x);" ROUNDS("m"))),
    TIGHT("time", "n * log(n)", "n", PROC("r(m / 3, x); r(m - m / 3, x);" ROUNDS("m"))),
    {UNPROVED, "f: time n * log(n)", "r(n, x)",
     PROC(TWICE("m / 2 + m / log(m) / 2") ";" ROUNDS("m"))},
    /* Roots and logarithms. */
    TIGHT("time", "log(log(n))", "logstar(n)", PROC("r(root(m, 2), x)")),
    TIGHT("time", "log(n)", "log(n) / logstar(n)", PROC(TWICE("root(m, 2)"))),
    TIGHT("time", "log(n) * log(log(n))", "log(n)", PROC(TWICE("root(m, 2)") ";" ROUNDS("log(m)"))),
    TIGHT("time", "logstar(n)", "1", PROC("r(log(m), x)")),
    TIGHT("processors", "n", "n / logstar(n)", PROC(FORK("root(m, 2)", "m / root(m, 2) + 1"))),
    TIGHT("processors", "n * log(n)", "n * log(log(n))",
          PROC(FORK("2 * root(m, 2)", "root(m, 2)"))),
    TIGHT("operations", "n * log(log(n))", "n",
          PROC(FORK("root(m, 2)", "root(m, 2)") ";" WORK("m"))),
    {UNPROVED, "f: processors n^5", "r(n, x)", PROC(FORK("log(m)", "m / 2"))},
    /* Counting down. */
    TIGHT("time", "n^2", "n^2 / logstar(n)", PROC("r(m - 1, x);" ROUNDS("m"))),
    {PROVED, "f: time n", "r(log(n), x)", PROC(TWICE("m - 1"))},
    {UNPROVED, "f: time n", "r(log(n), x)", PROC(TWICE("m - 1") ";" ROUNDS("2^m"))},
    {UNPROVED, "f: time n^9", "r(n, x)", PROC(TWICE("m - 1"))},
    /* One processor takes one side of a branch, but several take both in turn. */
    TIGHT("time", "log(n)", "1", PROC("if x; r(m / 2, x); else; r(m / 2, 1); end")),
    TIGHT("time", "log(n)", "1", PROC("if x; r(m / 2, x); return; end; r(m / 2, 1)")),
    TIGHT("time", "n", "n^(9/10)",
          PROC("par i < 2; if i; r(m / 2, x); else; r(m / 2, 1); end; end")),
    {UNPROVED, "f: time n^(9/10)", "par i < n; r(n, i); end",
     PROC("if x % 2; r(m / 2, x / 2); return; end; r(m / 2, x / 2)")},
    {UNPROVED, "f: time n^(9/10)", "r(n, x)", PROC("if x; r(m / 2, x); end; r(m / 2, 1)")},
    /* What is not a function of the size alone. */
    {UNPROVED, "f: time n^9", "r(n, x)", PROC("while x; r(m / 2, x - 1); end")},
    {UNPROVED, "f: processors n^9", "r(n, x)", PROC(FORK("n", "m / 2"))},
    {UNPROVED, "f: processors n^9", "r(n, x)", PROC(FORK("x", "m / 2"))},
    {UNPROVED, "f: time log(n)", "r(2, n)", "proc r(m, d); if d > 0; r(m / 2, d - 1); end; end"},
    {UNPROVED, "f: processors n^(9/10)", "r(n, 1)",
     "proc r(m, k); if m > 1;" WORK("k") "; r(m / 2, 2 * k); end; end"},
    {UNPROVED, "f: operations n^(9/10)", "var c = r(n); par i < c upto n; cell = 1; end",
     "proc r(m); if m > 1; return 2 * r(m / 2); end; return 1; end"},
    {UNPROVED, "f: operations n^(9/10)", "r(n, n)",
     PROC("par j < x upto n; cell = 1; end; r(m / 2, x)")},
    {UNPROVED, "f: time log(n)", "r(n, x)", PROC("repeat j < m upto 64; end; r(m / 2, x)")},
    {UNPROVED, "f: time n^9", "r(n, x)", PROC("repeat j < log(m) upto 3; r(m / 2, x); end")},
    {UNPROVED, "f: processors n^9", "r(n, x)", PROC(FORK("m upto 3", "m / 2"))},
    /* Of two arguments that shrink, the one that ends the recursion is the size. */
    TIGHT_FOR("local a[n]; r(a, n)", "time", "log(n)", "log(log(n))",
              "proc r(a[], m); if m > 1; r(a[0 : len(a) / 2], m / 2); end; end"),
    {UNPROVED, "f: time log(n)", "r(2, n)",
     "proc r(m, d); if m + d > 0; r(m / 2, d - 1); end; end"},
    /* One recursion inside another. */
    TIGHT("time", "log(n)^2", "log(n) * log(log(n))",
          "proc s(m); if m > 1; s(m / 2); end; end;" PROC(FORK("2", "m / 2") "; s(m - m / 2)")),
    TIGHT("operations", "n * log(n)", "n",
          "proc s(m, k); if m > 1; s(m / 2, k); else;" WORK("k") "; end; end;" PROC(
              TWICE("m / 2") "; s(8, m)")),
};

START_TEST(known_recurrences) {
    expect_verdicts("param n = 8\nshared cell\n", cases, COUNT_OF(cases));
}
END_TEST

/* Each false bound is the true one over log* n. */
START_TEST(the_textbook_programs_have_no_lesser_bounds) {
    static const char *const names[] = {"prefix", "merge-sort", "maximum"};
    char *path = xprintf("pram-programs/classic/%s-recursive.pram", names[_i]);
    const char *text = read_text(source_path(path));
    Program *program = expect_compiled(compile_text(text), text);
    for (const Claim *claim = program->claims; claim < program->claims + program->claim_count;
         claim++)
        text = format_text("%sclaim %s: %s (%s) / logstar(n)\n", text, claim->routine->name,
                           measure_names[claim->measure], claim->text);
    Program *daring = expect_compiled(compile_text(text), text);
    Findings findings = verify_program(daring, false);
    ck_assert_uint_eq(findings.count, 6);
    for (size_t i = 0; i < findings.count; i++)
        ck_assert_int_eq(findings.items[i].verdict == VERDICT_PROVED, i % 2 == 0);
    findings_free(&findings);
    program_free(daring);
    program_free(program);
    free(path);
}
END_TEST

/* The least x with x^degree >= m. */
static Word root_of(Word m, int degree) {
    Word x = (Word)powl((Figure)m, 1.0L / degree) - 1;
    while (x * x * (degree == 3 ? x : 1) < m)
        x++;
    return x;
}

/* Functions of m above 4: the text, and the value. The first ones are less than m. */
#define AMOUNTS(X)                                                                                 \
    X("m / 2", m / 2)                                                                              \
    X("(m + 1) / 2", (m + 1) / 2)                                                                  \
    X("m - m / 2", m - m / 2)                                                                      \
    X("m / 3", m / 3)                                                                              \
    X("m / 4 + 1", m / 4 + 1)                                                                      \
    X("m / root(m, 2)", m / root_of(m, 2))                                                         \
    X("log(m)", 64 - __builtin_clzll((uint64_t)m - 1))                                             \
    X("root(m, 3)", root_of(m, 3))                                                                 \
    X("root(m, 2)", root_of(m, 2))                                                                 \
    X("2", 2)                                                                                      \
    X("2", 2)                                                                                      \
    X("3", 3)                                                                                      \
    X("4", 4)                                                                                      \
    X("m", m)

enum { FIRST_ROOT = 5, SIZES = 9, FIRST_COUNT = 7, MOST_CALLS = 2 };

#define X(text, value) text,
static const char *const amount_texts[] = {AMOUNTS(X)};
#undef X

static Word amount_at(Word amount, Word m) {
#define X(text, value) value,
    return (Word[]){AMOUNTS(X)}[amount];
#undef X
}

/* In SPLIT, two children make the call from the two sides of a branch. */
typedef enum { ALONE, FORKED, LOOPED, SPLIT, AROUND_COUNT } Around;

typedef struct {
    Figure of[MEASURE_SPACE];
} Counts;

typedef struct {
    Word m;
    Counts counts;
    UT_hash_handle hh;
} Known;

/* The proc has a loop around a fork, and then its calls. */
typedef struct {
    Word rounds, width;
    struct {
        Around around;
        Word count, size;
    } calls[MOST_CALLS];
    int call_count;
    Known *known;
    Arena arena;
} Shape;

static Shape new_shape(void) {
    Word amounts = COUNT_OF(amount_texts);
    Shape shape = {draw(amounts), draw(amounts), .call_count = 1 + (int)draw(MOST_CALLS)};
    for (int i = 0; i < shape.call_count; i++) {
        shape.calls[i].around = (Around)draw(AROUND_COUNT);
        shape.calls[i].count = FIRST_COUNT + draw(amounts - FIRST_COUNT - 1);
        shape.calls[i].size = draw(SIZES);
    }
    return shape;
}

static const char *shape_text(const Shape *shape) {
    const char *text =
        format_text("param n = 8\nshared cell\nop f()\nr(n)\nend\nproc r(m)\nif m > 4\n"
                    "repeat k < %s\npar j < %s\ncell = 1\nend\nend\n",
                    amount_texts[shape->rounds], amount_texts[shape->width]);
    for (int i = 0; i < shape->call_count; i++) {
        Around around = shape->calls[i].around;
        const char *call = format_text("r(%s)\n", amount_texts[shape->calls[i].size]);
        if (around == SPLIT)
            call = format_text("par i < 2\nif i\n%selse\n%send\nend\n", call, call);
        else if (around != ALONE)
            call = format_text("%s i < %s\n%send\n", around == FORKED ? "par" : "repeat",
                               amount_texts[shape->calls[i].count], call);
        text = format_text("%s%s", text, call);
    }
    return format_text("%send\nend\n", text);
}

static void add_counts(Counts *to, Figure time, Figure processors, Figure operations) {
    to->of[MEASURE_TIME] += time;
    to->of[MEASURE_PROCESSORS] = fmaxl(to->of[MEASURE_PROCESSORS], processors);
    to->of[MEASURE_OPERATIONS] += operations;
}

/* With the step of the call itself. */
// NOLINTBEGIN(clang-analyzer-*,bugprone-*): the checks cannot follow uthash's macros.
static Counts counts_at(Shape *shape, Word m) {
    Counts all = {0};
    add_counts(&all, 2, 1, 2);
    Known *known;
    HASH_FIND(hh, shape->known, &m, sizeof m, known);
    if (known || m <= 4)
        return known ? known->counts : all;
    Figure rounds = (Figure)amount_at(shape->rounds, m), width = (Figure)amount_at(shape->width, m);
    add_counts(&all, 1 + 3 * rounds, width, 1 + rounds * (2 + width));
    for (int i = 0; i < shape->call_count; i++) {
        Counts one = counts_at(shape, amount_at(shape->calls[i].size, m));
        Figure time = one.of[MEASURE_TIME], team = one.of[MEASURE_PROCESSORS];
        Figure operations = one.of[MEASURE_OPERATIONS];
        Figure count = (Figure)amount_at(shape->calls[i].count, m);
        if (shape->calls[i].around == ALONE)
            add_counts(&all, time, team, operations);
        else if (shape->calls[i].around == FORKED)
            add_counts(&all, 1 + time, count * team, 1 + count * operations);
        else if (shape->calls[i].around == LOOPED)
            add_counts(&all, 1 + count * (time + 1), team, 1 + count * (operations + 1));
        else
            add_counts(&all, 2 + 2 * time, 2 * team, 3 + 2 * operations);
    }
    known = arena_copy(&shape->arena, &(Known){.m = m, .counts = all}, 1, sizeof *known);
    HASH_ADD(hh, shape->known, m, sizeof m, known);
    return all;
}
// NOLINTEND(clang-analyzer-*,bugprone-*)

/* A run must have these counts to the step, and so must `bound` where no run is possible. */
static void expect_same_counts(Shape *shape, const char *text) {
    Word n = 5 + draw(40), large = (INT64_C(1) << 24) + draw(1000);
    Vm *vm = vm_open_text(text, "n=%d", (int)n);
    CALL0(vm, "f");
    Counts run = counts_at(shape, n), bounded = counts_at(shape, large);
    const Cost *cost = &vm->last.cost;
    EXPECT(run.of[MEASURE_TIME] == (Figure)cost->time &&
               run.of[MEASURE_PROCESSORS] == cost->processors &&
               run.of[MEASURE_OPERATIONS] == (Figure)cost->operations,
           "the VM counts otherwise at n = %d:\n%s", (int)n, text);
    vm_close(vm);
    Program *program = expect_compiled(
        compile_text(format_text("param n = %d%s", (int)large, strchr(text, '\n'))), text);
    Bound bound = routine_bound(program->routines[1]);
    EXPECT(fabsl(bound.time / bounded.of[MEASURE_TIME] - 1) < 1e-9L &&
               fabsl(bound.processors / bounded.of[MEASURE_PROCESSORS] - 1) < 1e-9L,
           "the bound is otherwise at n = %d:\n%s", (int)large, text);
    program_free(program);
}

/* The largest ratio of the count to the bound, for n from about 2^from to 2^to. */
static Figure worst_ratio(Shape *shape, const Finding *finding, int from, int to) {
    Figure worst = 0;
    for (int bits = from; bits <= to; bits += 1 + bits / 12) {
        Word n = (INT64_C(1) << bits) + 1;
        worst = fmaxl(worst, counts_at(shape, n).of[finding->measure] /
                                 bound_at(finding->derived, (Figure)n, 0));
    }
    return worst;
}

/* With roots, a slightly larger power may stand for logarithms. It overtakes them only far beyond a
 * word, so no count can bear it out. */
static bool hides_logarithms(const Shape *shape, const char *bound) {
    bool has_root = false;
    for (int i = 0; i < shape->call_count; i++)
        has_root |= shape->calls[i].size >= FIRST_ROOT;
    const char *slash = strchr(bound, '/');
    return has_root && slash && strtol(slash + 1, NULL, 10) > 12;
}

/* Each range of sizes spans a squaring, which is one level of a recursion on roots. From one to the
 * other log n grows fivefold, so one logarithm too few would show. */
START_TEST(no_count_outgrows_its_bound) {
    int programs = getenv("PRAM_LONG") ? 5000 : 200, solved = 0;
    for (int round = 0; round < programs; round++) {
        Shape shape = new_shape();
        const char *text = shape_text(&shape);
        expect_same_counts(&shape, text);
        Program *program = expect_compiled(compile_text(text), text);
        Findings findings = verify_program(program, true);
        for (const Finding *each = findings.items; each->routine; each++) {
            if (!each->derived || hides_logarithms(&shape, each->derived))
                continue;
            solved++;
            Figure growth = worst_ratio(&shape, each, 30, 61) / worst_ratio(&shape, each, 6, 12);
            EXPECT(growth < 3.5L, "the %s outgrow %s by %Lg:\n%s", measure_names[each->measure],
                   each->derived, growth, text);
        }
        findings_free(&findings);
        program_free(program);
        HASH_CLEAR(hh, shape.known);
        arena_free(&shape.arena);
    }
    ck_assert_int_gt(solved / 2, programs);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, known_recurrences);
    tcase_add_loop_test(tests, the_textbook_programs_have_no_lesser_bounds, 0, 3);
    tcase_add_test(tests, no_count_outgrows_its_bound);
}

/* Seeded properties of the analysis, on generated expressions, families and programs. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/growth/estimate.h"
#include "compiler/analysis/growth/sizes.h"
#include "tests/claims/programs.h"
#include "tests/support/shell.h"
#include "tests/support/vm.h"

/* A figure must hold the value, and a growing root must be large enough that rounding it up hardly
 * counts. */
static bool is_reliable(const Static *value) {
    for (int i = 0; i < 3 && value->args[i] && value->kind == STATIC_APPLY; i++)
        if (!is_reliable(value->args[i]))
            return false;
    if (value->op == OP_ROOT && value->varies && value->exact > 1 && value->exact < 16)
        return false;
    return !value->fault && !value->lost && fabsl(value->exact) < LARGEST_FIGURE / 2;
}

static Figure order_at(const Order *order, Figure n) {
    const Figure star = 5,
                 factors[FACTOR_COUNT] = {
                     1, n, log2l(n), log2l(log2l(n)), log2l(log2l(log2l(n))), star, log2l(star)};
    Figure product = 1;
    for (int i = 0; i < FACTOR_COUNT; i++)
        product *= powl(factors[i], number_value(order->powers[i]));
    return product;
}

static Figure series_at(const Series *series, Figure n) {
    Figure sum = series->infinite ? (Figure)series->infinite * INFINITY : 0;
    for (const Summand *term = series->terms; term < series->terms + series->count; term++)
        sum += number_value(term->coefficient) * order_at(&term->order, n);
    return sum;
}

/* The bounds hold for large enough n. These leaves are far enough apart at n near 2^240 that the
 * shallow expressions built from them have got there; log* n never does, and is left to verify.c.
 */
START_TEST(values_lie_within_their_ranges) {
    static const char *const leaves[] = {"n", "n", "log(n)", "log2(n)", "1", "2", "3", "(-2)"};
    static const char *const forms[] = {
        "@ + @",     "@ - @",       "@ * @",         "@ / @",      "@ % @",       "min(@, @)",
        "max(@, @)", "-@",          "abs(@)",        "root(@, 2)", "root(@, 3)",  "@^2",
        "@^3",       "pow2ceil(@)", "@ if @ else @", "@ < @",      "@ >= @",      "@ == @",
        "not @",     "@ & @",       "@ | @",         "xor(@, @)",  "@ >> 3",      "@ << 2",
        "2^log(@)",  "3^log(@)",    "2^(log(@)/3)",  "log(@ * n)", "log2(@ * n)", "popcount(@)"};
    size_t checked = 0;
    for (int round = 0; round < 4000; round++) {
        const char *text =
            format_text("param n = %d * 2^230\nparam x = %s\n", 1024 + (int)draw(1024),
                        expression(GRAMMAR(leaves, forms), 2 + round % 2));
        Program *program = compile_text(text);
        const Static *value = program->error_count ? NULL : program->params[1]->args[0];
        if (value && is_reliable(value)) {
            Estimator estimator = estimator_new(program, POLYLOG_SOME, true, &program->arena);
            Sizes sizes = program_sizes(program);
            grow_freely(&estimator, &sizes, sizes.all);
            const Range *range = estimate(&estimator, formula_of(&estimator, value));
            Figure n = program->params[0]->exact, slack = fabsl(value->exact) * 1e-12L + 1e-9L;
            Figure low = series_at(&range->low, n), high = series_at(&range->high, n);
            EXPECT(low <= value->exact + slack && value->exact - slack <= high,
                   "%Lg is not within %Lg .. %Lg:\n%s", value->exact, low, high, text);
            checked++;
        }
        program_free(program);
    }
    ck_assert_uint_gt(checked, 1500);
}
END_TEST

static Program *loop_at(const char *count, int n_bits, int m_bits) {
    return compile_text(format_text("param n = 2^%d * 5 / 4, m = 2^%d * 7 / 4\nconst C = %s\n"
                                    "op f()\nrepeat k < C\nend\nend\nclaim space n + m\n",
                                    n_bits, m_bits, count));
}

/* The upper bound must hold at small sizes too, down to 1. */
START_TEST(values_in_two_sizes_lie_within_their_bounds) {
    static const char *const leaves[] = {"n", "n", "m", "m", "log(n)", "log(m)", "1", "3"};
    static const char *const forms[] = {
        "@ + @",    "@ - @",        "@ * @",  "@ * @",           "@ / @",
        "@ / @",    "@ % @",        "-@",     "min(@, @)",       "max(@, @)",
        "abs(@)",   "root(@, 2)",   "@^2",    "log(@)",          "@ if @ else @",
        "@ < @",    "pow2ceil(@)",  "@ & @",  "xor(@, @)",       "log2(@)",
        "2^log(@)", "@ / 2^log(@)", "@ >> 1", "(@ + m - 1) / m", "2^max(log(@) - log(@), 0)"};
    static const int bits[][2] = {{0, 200}, {200, 0}, {60, 200}, {200, 45}, {130, 130}, {20, 21}};
    const Figure slack = 1024;
    size_t checked = 0;
    for (int round = 0; round < 500; round++) {
        const char *count = expression(GRAMMAR(leaves, forms), 2 + round % 2);
        Program *program = loop_at(count, 7, 5);
        Findings findings = program->error_count ? (Findings){0} : verify_program(program, true);
        for (size_t i = 0; findings.count && i < COUNT_OF(bits); i++) {
            Program *at = loop_at(count, bits[i][0], bits[i][1]);
            const Static *cap = at->error_count ? NULL : at->routines[1]->body.first->cap;
            if (cap && cap->exact < LARGEST_FIGURE) {
                const Finding *time = findings.items;
                Figure n = at->params[0]->exact, m = at->params[1]->exact;
                EXPECT(cap->exact <= slack * bound_at(time->derived, n, m) &&
                           (n < 2 || m < 2 ||
                            bound_at(time->lower, n, m) <= slack * fmaxl(cap->exact, 1)),
                       "%s is %Lg at n = %Lg, m = %Lg, and not within %s .. %s", count, cap->exact,
                       n, m, time->lower, shown(time->derived));
                checked++;
            }
            program_free(at);
        }
        findings_free(&findings);
        program_free(program);
    }
    ck_assert_uint_gt(checked, 2000);
}
END_TEST

static Program *family_at(const char *size, int exponent) {
    const char *text = format_text(
        "param n = 2^%d\nuse \"member.pram\" as rung[j < log(n)] (n = %s)\n", exponent, size);
    return expect_compiled(compile_text(text), text);
}

/* From n = 2^24 to 2^240 log n grows tenfold, so one logarithm too few would show. */
START_TEST(a_family_grows_no_faster_than_its_bound) {
    static const char *const leaves[] = {"2^j", "2^j", "(2^(2 * j + 1))", "n", "(j + 1)", "2"};
    static const char *const forms[] = {"@ + @",         "@ * @",      "@ / (2 * @ + 1) + 1",
                                        "min(@, @)",     "max(@, @)",  "root(@, 2)",
                                        "max(@ - 1, 1)", "pow2ceil(@)"};
    write_file("member.pram", "param n = 1\nshared a[n]\n");
    for (int round = 0; round < 150; round++) {
        const char *size = expression(GRAMMAR(leaves, forms), 2 + round % 2);
        Program *small = family_at(size, 24), *large = family_at(size, 240);
        Findings findings = verify_program(small, true);
        const char *space = findings.items[findings.count - 1].derived;
        Figure grown = program_space(large) / program_space(small);
        Figure allowed = bound_at(space, 0x1p240L, 0) / bound_at(space, 0x1p24L, 0);
        EXPECT(grown <= 4 * allowed, "%s outgrows %s", size, shown(space));
        findings_free(&findings);
        program_free(small);
        program_free(large);
    }
}
END_TEST

/* A cap, and its order as powers of n^(1/6), log n, log log n and log* n. */
typedef struct {
    const char *text;
    int powers[4];
} Cap;

static const Cap caps[] = {
    {"2", {0}},
    {"n - 3", {6}},
    {"root(n, 2)", {3}},
    {"root(n, 3)", {2}},
    {"n / root(n, 3)", {4}},
    {"2^(log(n) / 2)", {3}},
    {"n / log(n)", {6, -1}},
    {"log(n)", {0, 1}},
    {"min(n, log2(n) + 1)", {0, 1}},
    {"log(log(n))", {0, 0, 1}},
    {"logstar(n)", {0, 0, 0, 1}},
};

/* The generator keeps its own account of the orders, as the oracle. */
typedef struct {
    Cap rounds, team;
} Account;

typedef struct {
    FILE *out;
    Account most;
} Writer;

enum { DEEPEST = 3 };

static Cap times(Cap a, const Cap *b) {
    for (int i = 0; i < 4; i++)
        a.powers[i] += b->powers[i];
    return a;
}

static Cap larger(Cap a, Cap b) {
    int i = 0;
    while (i < 3 && a.powers[i] == b.powers[i])
        i++;
    return a.powers[i] >= b.powers[i] ? a : b;
}

static void write_block(Writer *writer, Account at, int depth);

static void write_statement(Writer *writer, Account at, int depth) {
    const Cap *cap = &ANY(caps);
    Word kind = depth == DEEPEST ? 0 : draw(4);
    if (kind == 0) {
        fprintf(writer->out, "if x > 1\nlocal t[%s]\nend\n", cap->text);
        writer->most.team = larger(writer->most.team, times(at.team, cap));
        return;
    }
    if (kind == 1) {
        fprintf(writer->out, draw(2) ? "if (x + i) %% 2\n" : "if n > %d\n", (int)draw(40));
        write_block(writer, at, depth + 1);
        fputs("else\n", writer->out);
    } else {
        fprintf(writer->out, draw(2) ? "%s i < %s\n" : "%s i < min(x + i, %s) upto %s\n",
                kind == 2 ? "par" : "repeat", cap->text, cap->text);
        *(kind == 2 ? &at.team : &at.rounds) = times(kind == 2 ? at.team : at.rounds, cap);
    }
    write_block(writer, at, depth + 1);
    fputs(kind == 3 && !draw(4) ? "if x == 2\nbreak\nend\nend\n" : "end\n", writer->out);
}

static void write_block(Writer *writer, Account at, int depth) {
    writer->most =
        (Account){larger(writer->most.rounds, at.rounds), larger(writer->most.team, at.team)};
    for (Word count = 1 + draw(2); count > 0; count--)
        write_statement(writer, at, depth);
}

static void expect_order(const Finding *finding, Cap wanted, const char *text) {
    const Figure n = 0x1p4000L;
    const char *order =
        format_text("n^(%d/6) * log(n)^%d / log(n)^9 * log(log(n))^%d * logstar(n)^%d",
                    wanted.powers[0], wanted.powers[1] + 9, wanted.powers[2], wanted.powers[3]);
    Figure value = bound_at(order, n, 0);
    EXPECT(fabsl(bound_at(finding->derived, n, 0) / value - 1) < 1e-6L &&
               bound_at(finding->lower, n, 0) / value < 1.001L,
           "derived %s, not %s:\n%.2000s", shown(finding->derived), order, text);
}

/* An order's lesser terms can lead at small n, so the exact bound is held against it at a huge one.
 * The factor covers the caps' constants, and the lesser terms that lead even there. */
static void expect_exact_bound_within(const char *body, const Finding *time,
                                      const Finding *processors) {
    Program *program =
        expect_compiled(compile_text(format_text("param n = 2^240\n%s", body)), body);
    Bound bound = routine_bound(program_routine(program, ROUTINE_OP, "f"));
    Figure factor = 2048, steps = (Figure)program->instruction_count;
    EXPECT(bound.time <= factor * steps * bound_at(time->derived, 0x1p240L, 0) &&
               bound.processors <= factor * bound_at(processors->derived, 0x1p240L, 0),
           "the exact bound exceeds the order of:\n%.2000s", body);
    program_free(program);
}

/* Three links: each run is within the exact bound, which every CALL checks; that is within the
 * derived order; and that is the order which the generator meant. */
START_TEST(no_run_exceeds_its_bound) {
    for (int round = 0; round < 300; round++) {
        char *body;
        size_t length;
        Writer writer = {.out = open_text(&body, &length)};
        fputs("op f(x, i)\n", writer.out);
        write_block(&writer, (Account){0}, 0);
        fputs("end\n", writer.out);
        fclose(writer.out);
        Word n = 4 + draw(36);
        Vm *vm = vm_open_text(format_text("param n = 1\n%s", body), "n=%d", (int)n);
        for (Word x = 0; x < 4; x++)
            CALL(vm, "f", x < 3 ? x : n, 0);
        Findings findings = verify_program(vm->program, true);
        const Finding *time = &findings.items[0], *processors = &findings.items[1];
        expect_exact_bound_within(body, time, processors);
        expect_order(time, writer.most.rounds, body);
        expect_order(processors, writer.most.team, body);
        findings_free(&findings);
        vm_close(vm);
        free(body);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, values_lie_within_their_ranges);
    tcase_add_test(tests, values_in_two_sizes_lie_within_their_bounds);
    tcase_add_test(tests, a_family_grows_no_faster_than_its_bound);
    tcase_add_test(tests, no_run_exceeds_its_bound);
}

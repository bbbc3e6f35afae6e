/* Seeded properties of the analysis, on generated expressions, families and programs. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/claims/programs.h"
#include "tests/support/shell.h"
#include "tests/support/vm.h"

#define ANY(items) ((items)[draw(COUNT_OF(items))])

typedef struct {
    const char *const *leaves, *const *forms; /* each @ of a form is a smaller expression */
    Word leaf_count, form_count;
} Grammar;

#define GRAMMAR(leaves, forms) (&(Grammar){leaves, forms, COUNT_OF(leaves), COUNT_OF(forms)})

static const char *expression(const Grammar *grammar, int depth) {
    if (!depth || !draw(6))
        return grammar->leaves[draw(grammar->leaf_count)];
    const char *form = grammar->forms[draw(grammar->form_count)], *text = "(";
    for (const char *hole; (hole = strchr(form, '@')); form = hole + 1)
        text =
            format_text("%s%.*s%s", text, (int)(hole - form), form, expression(grammar, depth - 1));
    return format_text("%s%s)", text, form);
}

/* Whether floating point kept the value: nothing overflowed, and no low digits were needed. A
 * growing root must also be large enough that rounding it up hardly counts. */
static bool is_reliable(const Static *value) {
    Figure args[3] = {0}, largest = 0;
    bool wrapped = false;
    for (int i = 0; i < 3 && value->args[i] && value->kind == STATIC_APPLY; i++) {
        if (!is_reliable(value->args[i]))
            return false;
        args[i] = value->args[i]->exact;
        largest = fmaxl(largest, fabsl(args[i]));
        wrapped |= args[i] != (Figure)value->args[i]->word;
    }
    Opcode op = value->op;
    if (op == OP_ROOT && value->varies && value->exact > 1 && value->exact < 16)
        return false;
    bool needs_digits = op == OP_MOD || op == OP_AND || op == OP_OR || op == OP_XOR ||
                        op == OP_POPCOUNT ||
                        (is_comparison(op) && fabsl(args[0] - args[1]) < largest / 1024) ||
                        ((op == OP_ADD || op == OP_SUB) && fabsl(value->exact) < largest / 1024);
    return !value->fault && fabsl(value->exact) < 0x1p999L &&
           !(needs_digits && (wrapped || largest > 0x1p60L));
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
            Estimator estimator = estimator_new(program, POLYLOG_SOME, &program->arena);
            const Range *range = estimate(&estimator, value);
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
        Estimator estimator = estimator_new(small, POLYLOG_SOME, &small->arena);
        Derived space = derive_space(&estimator, small);
        Figure grown = program_space(large) / program_space(small);
        Figure allowed =
            order_at(&space.upper.order, 0x1p240L) / order_at(&space.upper.order, 0x1p24L);
        EXPECT(grown <= 4 * allowed, "%s outgrows %s", size, order_shown(&space.upper.order));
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

static void expect_order(const Derived *derived, Cap wanted, const char *text) {
    Order order = order_power(order_of(FACTOR_N, number_of(wanted.powers[0])),
                              number_reciprocal(number_of(6), ABOVE), ABOVE);
    order.powers[FACTOR_LOG] = number_of(wanted.powers[1]);
    order.powers[FACTOR_LOG_LOG] = number_of(wanted.powers[2]);
    order.powers[FACTOR_STAR] = number_of(wanted.powers[3]);
    EXPECT(order_compare(&derived->upper.order, &order) == 0 &&
               order_compare(&derived->lower, &order) <= 0,
           "derived %s, not %s:\n%.2000s", order_shown(&derived->upper.order), order_shown(&order),
           text);
}

/* An order's lesser terms can lead at small n, so the exact bound is held against it at a huge one.
 * The factor covers the caps' constants, and the lesser terms that lead even there. */
static void expect_exact_bound_within(const char *body, const Derived *time,
                                      const Derived *processors) {
    Program *program =
        expect_compiled(compile_text(format_text("param n = 2^240\n%s", body)), body);
    Bound bound = routine_bound(program_routine(program, ROUTINE_OP, "f"));
    Figure factor = 2048, steps = (Figure)program->instruction_count;
    EXPECT(bound.time <= factor * steps * order_at(&time->upper.order, 0x1p240L) &&
               bound.processors <= factor * order_at(&processors->upper.order, 0x1p240L),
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
        const Derived *time = &findings.items[0].derived, *processors = &findings.items[1].derived;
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
    tcase_add_test(tests, a_family_grows_no_faster_than_its_bound);
    tcase_add_test(tests, no_run_exceeds_its_bound);
}

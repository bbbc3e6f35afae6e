/* Each `proved` and each `refuted` of seeded programs in two sizes, against exact counts.
 *
 * The generator counts the costs of its own programs, at any sizes. At small ones the VM must agree
 * with it to the step. At large, unrelated ones it shows whether a cost keeps within a claim. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/claims/programs.h"
#include "tests/support/vm.h"

enum { DEEPEST = 3, PRESENT_M = 5 };

/* The static counts: an enum name, the text, and its value at n and m. */
#define AMOUNTS(X)                                                                                 \
    X(N, "n", n)                                                                                   \
    X(M, "m", m)                                                                                   \
    X(SUM, "(n + m)", n + m)                                                                       \
    X(LEAST, "min(n, m)", fminl(n, m))                                                             \
    X(SHARE, "(n / m)", floorl(n / m))                                                             \
    X(BLOCK, "((m + n - 1) / n)", ceill(m / n))                                                    \
    X(GAP, "max(m - n, 0)", fmaxl(m - n, 0))                                                       \
    X(MEAN, "root(n * m, 2)", ceill(sqrtl(n *m)))                                                  \
    X(FEWER, "(n / log(m + 1))", floorl(n / ceill(log2l(m + 1))))                                  \
    X(LOG_N, "log(n)", ceill(log2l(n)))                                                            \
    X(LOG_M, "log(m)", ceill(log2l(m)))

#define X(name, text, value) AMOUNT_##name,
typedef enum { AMOUNTS(X) AMOUNT_COUNT } Amount;
#undef X
#define X(name, text, value) text,
static const char *const amount_texts[] = {AMOUNTS(X)};
#undef X

static Figure amount_at(Amount amount, Figure n, Figure m) {
#define X(name, text, value) value,
    return (Figure[]){AMOUNTS(X)}[amount];
#undef X
}

/* From HALVING on, each is a loop of log(amount) rounds around a fork whose count changes. */
typedef enum { WRITE, LOCAL, BRANCH, FORK, LOOP, HALVING, DOUBLING, CARRIED, KIND_COUNT } Kind;

typedef struct Node {
    Kind kind;
    Amount amount;
    const struct Node *body, *next;
} Node;

static const Node *new_block(Arena *arena, int depth) {
    const Node *block = NULL;
    for (Word count = 1 + draw(2); count > 0; count--) {
        Node node = {(Kind)draw(depth == DEEPEST ? BRANCH : KIND_COUNT), .next = block};
        /* No count can show the growth of log log n. */
        node.amount = (Amount)draw(node.kind < HALVING ? AMOUNT_COUNT : AMOUNT_LOG_N);
        node.body = node.kind >= BRANCH ? new_block(arena, depth + 1) : NULL;
        block = arena_copy(arena, &node, 1, sizeof node);
    }
    return block;
}

/* Each @ is the amount, and # a number that keeps names apart. */
static const char *block_text(const Node *node, int number) {
    static const char *const forms[KIND_COUNT][2] = {
        {"cell = 1\n", ""},
        {"local t#[@]\n", ""},
        {"if x\n", "end\n"},
        {"par i < @\n", "end\n"},
        {"repeat r < @\n", "end\n"},
        {"repeat r < log(@)\npar i < @ >> r upto @\n", "end\nend\n"},
        {"repeat r < log(@)\npar i < 1 << r upto @\n", "end\nend\n"},
        {"var c# = @\nrepeat r < log(@)\nc# = c# / 2\npar i < c# upto @\n", "end\nend\n"}};
    if (!node)
        return "";
    const char *text = "";
    for (const char *c = forms[node->kind][0]; *c; c++)
        text = *c == '@'   ? format_text("%s%s", text, amount_texts[node->amount])
               : *c == '#' ? format_text("%s%d", text, number)
                           : format_text("%s%c", text, *c);
    return format_text("%s%s%s%s", text, block_text(node->body, 0), forms[node->kind][1],
                       block_text(node->next, number + 1));
}

typedef struct {
    Figure time, processors, operations;
} Counts;

typedef struct {
    Figure n, m;
    bool x;
} Point;

static Counts in_turn(Counts a, Counts b) {
    return (Counts){a.time + b.time, fmaxl(a.processors, b.processors),
                    a.operations + b.operations};
}

static Counts steps(Figure count) {
    return (Counts){count, 1, count};
}

static Counts forked(Counts body, Figure count, Figure cap) {
    Counts children = {body.time, cap * body.processors, count * body.operations};
    return count > 0 ? in_turn(steps(1), children) : steps(1);
}

static Counts block_counts(const Node *node, Point at);

static Counts node_counts(const Node *node, Point at) {
    Figure amount = amount_at(node->amount, at.n, at.m);
    Counts body = block_counts(node->body, at), all = steps(1);
    if (node->kind == LOCAL)
        return (Counts){1, fmaxl(amount, 1), fmaxl(amount, 1)};
    if (node->kind == FORK)
        return forked(body, amount, amount);
    if (node->kind == LOOP && amount > 0)
        return in_turn(steps(amount + 1),
                       (Counts){amount * body.time, body.processors, amount * body.operations});
    if (node->kind < HALVING)
        return node->kind == BRANCH && at.x ? in_turn(all, body) : all;
    int rounds = amount > 1 ? (int)ceill(log2l(amount)) : 0;
    Figure count = node->kind == DOUBLING ? 1 : node->kind == HALVING ? amount : floorl(amount / 2);
    for (int round = 0; round < rounds; round++) {
        all = in_turn(in_turn(all, steps(2)), forked(body, count, amount));
        count = node->kind == DOUBLING ? 2 * count
                : count < 0x1p64L      ? floorl(count / 2)
                                       : count / 2;
    }
    return node->kind == CARRIED ? in_turn(all, steps(1)) : all;
}

static Counts block_counts(const Node *node, Point at) {
    return node ? in_turn(node_counts(node, at), block_counts(node->next, at)) : (Counts){0};
}

static void expect_same_as_vm(const Node *block, const char *text) {
    Point at = {(Figure)(1 + draw(12)), (Figure)(1 + draw(12)), draw(3)};
    Vm *vm = vm_open_text(text, "n=%d m=%d", (int)at.n, (int)at.m);
    CALL(vm, "f", at.x);
    Counts counts = block_counts(block, at);
    const Cost *cost = &vm->last.cost;
    EXPECT(counts.time == (Figure)cost->time && counts.processors == cost->processors &&
               counts.operations == (Figure)cost->operations,
           "the VM counts otherwise at n = %Lg, m = %Lg:\n%.2000s", at.n, at.m, text);
    vm_close(vm);
}

/* The sizes are 2^bits. Then n, m or both are stretched, so that their logarithms grow 16-fold. */
enum { STRETCH = 16, WAYS = 4, SIDE = 5, POINTS = SIDE * SIDE };
static const int bits[SIDE] = {2, 9, 31, 62, 125};

typedef struct {
    Point at[WAYS][POINTS];
    Counts least[WAYS][POINTS], most[WAYS][POINTS];
} Grid;

static void fill_grid(Grid *grid, const Node *block, bool m_is_fixed) {
    for (int way = 0; way < WAYS; way++) {
        for (int i = 0; i < POINTS; i++) {
            Figure n = ldexpl(1.25L, (way & 1 ? STRETCH : 1) * bits[i / SIDE]);
            Figure m = ldexpl(1.75L, (way & 2 ? STRETCH : 1) * bits[i % SIDE]);
            Point at = {n, m_is_fixed ? PRESENT_M : m, false};
            grid->at[way][i] = at;
            grid->least[way][i] = block_counts(block, at);
            at.x = true;
            grid->most[way][i] = block_counts(block, at);
        }
    }
}

static Figure ratio(const Finding *finding, Counts counts, Point at) {
    const Figure costs[] = {[MEASURE_TIME] = counts.time,
                            [MEASURE_PROCESSORS] = counts.processors,
                            [MEASURE_WORK] = counts.time * counts.processors,
                            [MEASURE_OPERATIONS] = counts.operations};
    return costs[finding->measure] / fmaxl(formula_at(finding->claim->bound, at.n, at.m), 1);
}

/* A proved claim's worst ratio does not grow with the sizes. A refuted claim's grows somewhere,
 * even for the cheapest input. One logarithm too few would make it grow by STRETCH. */
static bool is_borne_out(const Finding *finding, const Grid *grid) {
    Figure near = 0, far = 0, growth = 0;
    for (int i = 0; i < POINTS; i++) {
        near = fmaxl(near, ratio(finding, grid->most[0][i], grid->at[0][i]));
        Figure before = ratio(finding, grid->least[0][i], grid->at[0][i]);
        for (int way = 1; way < WAYS; way++) {
            far = fmaxl(far, ratio(finding, grid->most[way][i], grid->at[way][i]));
            Figure after = ratio(finding, grid->least[way][i], grid->at[way][i]);
            growth = fmaxl(growth, after > 1 ? after / before : 0);
        }
    }
    return finding->verdict == VERDICT_PROVED ? far < 3 * near : growth > 3;
}

/* Claims at the edge of the truth: what is derived, a little less, and the same in the wrong size.
 */
static const char *claims_near(const Finding *finding) {
    static const char *const leaves[] = {"n", "m", "log(n)", "log(m)", "(n / m)", "min(n, m)"};
    static const char *const forms[] = {"@ + @", "@ * @", "@ * @"};
    const char *measure = measure_names[finding->measure], *derived = finding->derived;
    char *swapped = (char *)format_text("%s", derived);
    for (char *c = swapped; *c; c++)
        if (strncmp(c, "min", 3) == 0)
            c += 2;
        else if (*c == 'n' || *c == 'm')
            *c = *c == 'n' ? 'm' : 'n';
    const char *bounds[] = {derived, format_text("(%s) / log(%s)", derived, draw(2) ? "n" : "m"),
                            swapped, finding->lower, expression(GRAMMAR(leaves, forms), 2)};
    const char *text = format_text("claim f: work %s\n", derived);
    for (size_t i = 0; i < COUNT_OF(bounds); i++)
        text = format_text("%sclaim f: %s %s\n", text, measure, bounds[i]);
    return text;
}

static const char *with_claims(const char *text) {
    Program *program = expect_compiled(compile_text(text), text);
    Findings findings = verify_program(program, true);
    for (const Finding *each = findings.items; each->routine; each++) {
        EXPECT(each->derived, "no bound for:\n%.2000s", text);
        text = format_text("%s%s", text, claims_near(each));
    }
    findings_free(&findings);
    program_free(program);
    return text;
}

static void check_program(const Node *block, size_t tally[][VERDICT_COUNT]) {
    const char *text = format_text("param n = 9, m = %d\nshared cell\nop f(x)\n%send\n"
                                   "claim space n + m\n",
                                   PRESENT_M, block_text(block, 0));
    expect_same_as_vm(block, text);
    text = with_claims(text);
    Program *program = expect_compiled(compile_text(text), text);
    Findings findings = verify_program(program, false);
    Grid grid, fixed;
    fill_grid(&grid, block, false);
    for (const Finding *each = findings.items; each->routine; each++) {
        bool m_is_fixed = each->roles[1] == ROLE_FIXED;
        if (m_is_fixed)
            fill_grid(&fixed, block, true);
        EXPECT(each->verdict == VERDICT_UNPROVED || is_borne_out(each, m_is_fixed ? &fixed : &grid),
               "%s %s is wrongly %s for:\n%.2000s", measure_names[each->measure], each->claim->text,
               verdict_names[each->verdict], text);
        tally[each->measure][each->verdict]++;
    }
    findings_free(&findings);
    program_free(program);
}

START_TEST(verdicts_agree_with_exact_counts) {
    size_t tally[MEASURE_COUNT][VERDICT_COUNT] = {0};
    int programs = getenv("PRAM_LONG") ? 1000 : 80;
    for (int round = 0; round < programs; round++) {
        Arena arena = {0};
        check_program(new_block(&arena, 0), tally);
        arena_free(&arena);
    }
    for (Measure measure = 0; measure < MEASURE_SPACE; measure++) {
        ck_assert_uint_gt(tally[measure][VERDICT_PROVED], 20);
        ck_assert_uint_gt(tally[measure][VERDICT_REFUTED], 20);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, verdicts_agree_with_exact_counts);
}

#include "compiler/analysis/growth/sizes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CURVES = 81 };

const Axis curve_axis = {.name = "t"};

/* The powers of t that a size can be; 0 stands for log* t. */
static const int speeds[] = {1, 2, 0, 5};

/* Where a claim names a value. */
enum { OUTSIDE = 1, IN_EXPONENT = 2 };

static void mark_named(const Static *value, uint8_t where, uint8_t *marks) {
    if (marks[value->id] & where)
        return;
    marks[value->id] |= where;
    Opcode op = value->op;
    bool is_power = op == OP_POW || op == OP_ROOT || op == OP_SHL || op == OP_SHR;
    for (int i = 0; i < 3 && value->args[i] && value->kind == STATIC_APPLY; i++)
        mark_named(value->args[i], i && is_power ? IN_EXPONENT : where, marks);
}

static void add_size(Sizes *sizes, const Static *param, uint8_t marks) {
    int number = sizes->count;
    if (number == MOST_SIZES)
        return;
    sizes->params[number] = param;
    sizes->axes[number] = (Axis){.id = (size_t)number, .name = param->name};
    sizes->all |= UINT32_C(1) << number;
    sizes->pinned |= (SizeSet)param->pinned << number;
    sizes->in_exponents |= (SizeSet)((marks & IN_EXPONENT) != 0) << number;
    sizes->count++;
}

Sizes program_sizes(const Program *program) {
    enum { IS_N, IS_NAMED, IS_OTHER };
    uint8_t *marks = xcalloc(program->static_count, 1);
    for (size_t i = 0; i < program->claim_count; i++)
        mark_named(program->claims[i].bound, OUTSIDE, marks);
    Sizes sizes = {0};
    bool has_n = false;
    for (int rank = IS_N; rank <= (has_n ? IS_NAMED : IS_OTHER); rank++) {
        for (size_t i = 0; i < program->param_count; i++) {
            const Static *param = program->params[i];
            bool is_n = strcmp(param->name, "n") == 0;
            if (rank == (is_n ? IS_N : marks[param->id] & OUTSIDE ? IS_NAMED : IS_OTHER))
                add_size(&sizes, param, marks[param->id]);
            has_n |= is_n;
        }
    }
    free(marks);
    return sizes;
}

/* `visited` keeps the search linear. */
static bool mentions_size(const Static *value, const Sizes *sizes, uint8_t *visited) {
    if (!value || visited[value->id])
        return false;
    visited[value->id] = true;
    bool found = false;
    for (int i = 0; i < sizes->count; i++)
        found |= sizes->params[i] == value;
    for (int i = 0; i < 3 && !found; i++)
        found = mentions_size(value->args[i], sizes, visited);
    return found;
}

SizeSet following_sizes(const Program *program, const Sizes *sizes, const Claim *claim) {
    SizeSet following = 0;
    for (int i = 1; i < sizes->count; i++) {
        uint8_t *marks = xcalloc(program->static_count, 1);
        mark_named(claim->bound, OUTSIDE, marks);
        bool named = marks[sizes->params[i]->id];
        memset(marks, 0, program->static_count);
        following |= (SizeSet)(!named && mentions_size(sizes->params[i]->args[0], sizes, marks))
                     << i;
        free(marks);
    }
    return following;
}

/* A bound should hold at the present value too, even if that is less than 1. */
void grow_freely(Estimator *estimator, const Sizes *sizes, SizeSet growing) {
    for (int i = 0; i < sizes->count; i++)
        if (growing >> i & 1)
            estimator_set(
                estimator, sizes->params[i],
                formula_size(estimator, &sizes->axes[i], fminl(sizes->params[i]->exact, 1)));
}

/* The more sizes there are, the fewer speeds each gets. */
static int speed_count(SizeSet growing) {
    int sizes = __builtin_popcount(growing);
    return sizes <= 3 ? 4 : sizes == 4 ? 3 : 2;
}

int curve_count(SizeSet growing) {
    return (int)fminl(powl(speed_count(growing), __builtin_popcount(growing)) + 0.5L, MOST_CURVES);
}

const char *grow_along(Estimator *estimator, const Sizes *sizes, SizeSet growing, int curve) {
    const Formula *t = formula_size(estimator, &curve_axis, 1);
    const char *text = "";
    for (int i = sizes->count - 1; i >= 0; i--) {
        if (!(growing >> i & 1))
            continue;
        int speed = speeds[curve % speed_count(growing)];
        curve /= speed_count(growing);
        const Formula *power = formula_constant(estimator, speed);
        estimator_set(
            estimator, sizes->params[i],
            formula_apply(estimator, speed ? OP_POW : OP_LOGSTAR, t, speed ? power : NULL));
        const char *value = speed == 0   ? "logstar(t)"
                            : speed == 1 ? "t"
                                         : arena_printf(estimator->arena, "t^%d", speed);
        text = arena_printf(estimator->arena, "%s = %s%s%s", sizes->params[i]->name, value,
                            *text ? ", " : "", text);
    }
    return text;
}

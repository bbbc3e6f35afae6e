/* Take the logarithm of each factor of each variable as a coordinate. All coordinates are at least
 * 0, and the logarithm of a monomial is linear in them. If a / b is unbounded, then there is a
 * direction in which all the monomials of one of its terms rise. So a is O(b) if some systems of
 * linear inequalities have no solution, which Fourier-Motzkin elimination shows.
 *
 * Every inequality that is left out, and every coefficient that is rounded up, only adds solutions.
 * So does giving up. None of these can therefore prove anything false. */
#include "compiler/analysis/growth/dominance.h"

#include <stdlib.h>

enum { MOST_COORDINATES = 32, MOST_ROWS = 300, MOST_SYSTEMS = 3000 };

/* Only this many variables are compared pair by pair, since each pair triples the cases. */
enum { MOST_COMPARED = 5 };

/* Stands for "any multiple": a factor outgrows this power of the next. */
static const Figure STEEP = 65536;

/* The sum of the coordinates with these coefficients is above 0, or if not strict, at least 0. */
typedef struct {
    Number of[MOST_COORDINATES];
    bool strict;
} Row;

/* There is a coordinate for each pair of an axis and a factor. */
typedef struct {
    const Axis *axes[MOST_COORDINATES];
    Factor factors[FACTOR_COUNT];
    int axis_count, factor_count, width;
    Row *rows;
    size_t row_count;
    int budget; /* of systems to solve */
} System;

static bool implies(const Row *a, const Row *b, int width) {
    for (int i = 0; i < width; i++)
        if (number_compare(a->of[i], b->of[i]) > 0)
            return false;
    return a->strict || !b->strict;
}

static void keep_row(Row **rows, size_t *count, const Row *row, int width) {
    bool known = implies(&(Row){0}, row, width);
    for (size_t i = 0; i < *count && !known; i++)
        known = implies(&(*rows)[i], row, width);
    if (!known && *count < MOST_ROWS)
        APPEND(*rows, *count, *row);
}

/* The coordinate whose elimination makes the fewest rows, or -1 if no row has any. */
static int cheapest_coordinate(const Row *rows, size_t count, int width) {
    int best = -1;
    size_t least = SIZE_MAX;
    for (int at = 0; at < width; at++) {
        size_t rising = 0, falling = 0;
        for (size_t i = 0; i < count; i++) {
            rising += number_sign(rows[i].of[at]) > 0;
            falling += number_sign(rows[i].of[at]) < 0;
        }
        if (rising + falling && rising * falling < least) {
            least = rising * falling;
            best = at;
        }
    }
    return best;
}

/* A sum of positive multiples of both rows, in which the coordinate `at` cancels. */
static Row combined(const Row *rising, const Row *falling, int at, int width) {
    Row sum = {.strict = rising->strict || falling->strict};
    for (int i = 0; i < width; i++)
        if (i != at)
            sum.of[i] =
                number_add(number_multiply(rising->of[i], number_negated(falling->of[at]), ABOVE),
                           number_multiply(falling->of[i], rising->of[at], ABOVE), ABOVE);
    return sum;
}

static bool may_have_solution(const Row *rows, size_t count, int width) {
    for (size_t i = 0; i < count; i++)
        if (implies(&rows[i], &(Row){.strict = true}, width))
            return false;
    int at = cheapest_coordinate(rows, count, width);
    if (at < 0)
        return true;
    Row *rest = NULL;
    size_t kept = 0;
    for (const Row *row = rows; row < rows + count; row++) {
        if (number_sign(row->of[at]) > 0)
            continue;
        Row at_zero = *row;
        at_zero.of[at] = number_of(0);
        keep_row(&rest, &kept, &at_zero, width);
        for (size_t i = 0; i < count && number_sign(row->of[at]) && kept < MOST_ROWS; i++) {
            if (number_sign(rows[i].of[at]) <= 0)
                continue;
            Row sum = combined(&rows[i], row, at, width);
            keep_row(&rest, &kept, &sum, width);
        }
    }
    bool possible = may_have_solution(rest, kept, width);
    free(rest);
    return possible;
}

static int coordinate(const System *system, int axis, int factor) {
    return axis * system->factor_count + factor;
}

static void add_row(System *system, const Row *row) {
    system->rows = xrealloc(system->rows, system->row_count + 1, sizeof *row);
    system->rows[system->row_count++] = *row;
}

/* x * times_x >= y * times_y */
static void relate(System *system, int x, Figure times_x, int y, Figure times_y) {
    Row row = {0};
    row.of[x] = number_of(times_x);
    row.of[y] = number_of(-times_y);
    add_row(system, &row);
}

/* One variable outgrows every power of the other, and then none of its factors is smaller. */
static void assume_far_above(System *system, int a, int b) {
    for (int i = 0; i < system->factor_count; i++)
        relate(system, coordinate(system, a, i), 1, coordinate(system, b, i),
               system->factors[i] <= FACTOR_N ? STEEP : 1);
}

/* A variable is at most a power of the other, and then its logarithms are of no higher order. */
static void assume_at_most_power(System *system, int a, int b) {
    for (int i = 0; i < system->factor_count; i++)
        if (system->factors[i] >= FACTOR_N)
            relate(system, coordinate(system, b, i), system->factors[i] == FACTOR_N ? STEEP : 1,
                   coordinate(system, a, i), 1);
}

/* Tries the three ways in which two variables can compare, for this pair and all later ones. */
static bool some_case_may_hold(System *system, int a, int b) {
    if (--system->budget < 0)
        return true;
    if (!may_have_solution(system->rows, system->row_count, system->width))
        return false;
    if (b >= system->axis_count || b >= MOST_COMPARED || system->factor_count == 1)
        return true;
    size_t common = system->row_count;
    bool possible = false;
    for (int way = 0; way < 3 && !possible; way++) {
        if (way < 2) {
            assume_far_above(system, way ? a : b, way ? b : a);
        } else {
            assume_at_most_power(system, a, b);
            assume_at_most_power(system, b, a);
        }
        possible = some_case_may_hold(system, a + 1 < b ? a + 1 : 0, a + 1 < b ? b : b + 1);
        system->row_count = common;
    }
    return possible;
}

static int axis_number(const System *system, const Axis *axis) {
    int number = 0;
    while (number < system->axis_count && system->axes[number] != axis)
        number++;
    return number;
}

/* False if the terms need too many coordinates. */
static bool choose_coordinates(System *system, const Least terms[2]) {
    bool used[FACTOR_COUNT] = {[FACTOR_N] = true};
    for (const Least *term = terms; term < terms + 2; term++) {
        for (int i = 0; i < term->count; i++) {
            for (int k = 0; k < term->items[i].count; k++) {
                const Part *part = &term->items[i].parts[k];
                int number = axis_number(system, part->axis);
                if (number == MOST_COORDINATES)
                    return false;
                system->axes[number] = part->axis;
                system->axis_count += number == system->axis_count;
                for (Factor factor = 0; factor < FACTOR_COUNT; factor++)
                    used[factor] |= number_sign(part->order->powers[factor]) != 0;
            }
        }
    }
    for (Factor factor = 0; factor < FACTOR_COUNT; factor++)
        if (used[factor])
            system->factors[system->factor_count++] = factor;
    system->width = system->axis_count * system->factor_count;
    return system->width <= MOST_COORDINATES;
}

static void add_monomial(System *system, Monomial x, bool strict) {
    Row row = {.strict = strict};
    for (int axis = 0; axis < system->axis_count; axis++)
        for (int i = 0; i < system->factor_count; i++)
            row.of[coordinate(system, axis, i)] =
                monomial_order(x, system->axes[axis])->powers[system->factors[i]];
    /* If a falling function of one variable stays above a constant, the variable is bounded. */
    if (!strict && x.count == 1 && order_trend(x.parts->order) < 0) {
        row = (Row){0};
        row.of[coordinate(system, axis_number(system, x.parts->axis), 0)] = number_of(-1);
    }
    add_row(system, &row);
}

static bool may_be_unbounded(Least term, Least given) {
    System system = {.budget = MOST_SYSTEMS};
    if (!choose_coordinates(&system, (Least[]){term, given}))
        return true;
    for (int i = 0; i < term.count; i++)
        add_monomial(&system, term.items[i], true);
    for (int i = 0; i < given.count; i++)
        add_monomial(&system, given.items[i], false);
    for (int at = 0; at < system.width; at++)
        if (at % system.factor_count)
            relate(&system, at - 1, 1, at, STEEP);
    bool possible = some_case_may_hold(&system, 0, 1);
    free(system.rows);
    return possible;
}

bool is_dominated(Arena *arena, Envelope a, Envelope b, Envelope given) {
    for (int i = 0; i < a.count; i++) {
        Envelope term = {1, &a.terms[i]};
        if (envelope_within(term, b))
            continue;
        Envelope ratio = envelope_quotient((Rounding){arena, ABOVE}, term, b);
        for (int k = 0; k < ratio.count; k++)
            for (int g = 0; g < given.count; g++)
                if (may_be_unbounded(ratio.terms[k], given.terms[g]))
                    return false;
    }
    return true;
}

Envelope envelope_simplified(Arena *arena, Envelope x) {
    Least *terms = arena_copy(arena, x.terms, (size_t)x.count, sizeof *terms);
    int count = x.count;
    for (int i = count - 1; i >= 0 && count > 1; i--) {
        Least tried = terms[i];
        terms[i] = terms[count - 1];
        terms[count - 1] = tried;
        count -=
            is_dominated(arena, (Envelope){1, &tried}, (Envelope){count - 1, terms}, envelope_one);
    }
    return (Envelope){count, terms};
}

#include "vm/engine/collide.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/support/alloc.h"
#include "vm/engine/chance.h"
#include "vm/engine/gather.h"

/* A bitmap is used while clearing it costs no more than this many words for each lane. */
enum { BITMAP_WORDS_PER_LANE = 8 };

enum { LANES_AHEAD = 512 };

static bool repeat_in_bitmap(Workshop *shop, const Column *at, size_t count, size_t span) {
    Column cells = column_dense(shop, at, count);
    size_t words = span / 64 + 1;
    Column bitmap = column_new(shop, words);
    uint64_t *bits = memset(bitmap.words, 0, words * sizeof(Word)), repeated = 0;
    for (size_t lane = 0; lane < count; lane++) {
        if (lane + LANES_AHEAD < count)
            __builtin_prefetch(cells.words + lane + LANES_AHEAD);
        uint64_t cell = (uint64_t)cells.words[lane], bit = UINT64_C(1) << (cell % 64);
        repeated |= bits[cell / 64] & bit;
        bits[cell / 64] |= bit;
    }
    column_drop(shop, &bitmap);
    column_drop(shop, &cells);
    return repeated != 0;
}

bool find_clash(const Column *at, const Column *values, size_t count, size_t lanes[2]) {
    size_t size = 4;
    while (size < 2 * count && !is_uniform(at))
        size *= 2;
    size_t *first_lane = xcalloc(size, sizeof *first_lane); /* plus one; open addressing */
    bool found = false;
    for (size_t lane = 0; lane < count && !found; lane++) {
        Word cell = column_at(at, lane);
        size_t entry = (size_t)scramble((uint64_t)cell) & (size - 1);
        while (first_lane[entry] && column_at(at, first_lane[entry] - 1) != cell)
            entry = (entry + 1) & (size - 1);
        if (!first_lane[entry]) {
            first_lane[entry] = lane + 1;
            continue;
        }
        lanes[0] = first_lane[entry] - 1;
        lanes[1] = lane;
        found = !values || column_at(values, lanes[0]) != column_at(values, lane);
    }
    free(first_lane);
    return found;
}

static bool listed_repeat(Workshop *shop, const Column *at, size_t count, size_t span) {
    Order order = kernels_for(shop, at)->order(at->listed, count);
    if (order != UNORDERED)
        return order == NEVER_FALLING;
    if (span / 64 <= BITMAP_WORDS_PER_LANE * count)
        return repeat_in_bitmap(shop, at, count, span);
    size_t lanes[2];
    return find_clash(at, NULL, count, lanes);
}

bool cells_repeat(Workshop *shop, const Column *at, size_t count, size_t span) {
    if (count == 1 || at->shape == SHAPE_AFFINE)
        return count > 1 && at->stride == 0;
    if (known_distinct(at))
        return false;
    bool repeat = listed_repeat(shop, at, count, span);
    if (whole_buffer(at, count))
        at->owner->distinct = !repeat;
    return repeat;
}

/* Cells in order need no look at memory: lanes that share one are neighbours. */
static bool neighbours_agree(Workshop *shop, const Column *at, const Column *values, size_t count) {
    Column listed = column_listed(shop, values, count);
    Column cells = is_halves(&listed) ? column_share(at) : column_dense(shop, at, count);
    if (!is_halves(&cells))
        column_set(shop, &listed, column_dense(shop, &listed, count));
    size_t clashes =
        kernels_for(shop, &cells)
            ->count_clashes(&(Job){.a = listed.listed, .b = cells.listed}, 0, count - 1);
    column_drop(shop, &listed);
    column_drop(shop, &cells);
    return clashes == 0;
}

/* Writes, reads back and compares; the old words are kept in case that fails. */
static bool write_and_compare(Workshop *shop, Word *words, const Column *at, const Column *values,
                              size_t count) {
    Column old = load_words(shop, words, at, count);
    store_words(shop, words, at, values, count);
    Word differences = 0;
    if (is_halves(at) && is_halves(values))
        for (size_t lane = 0; lane < count; lane++)
            differences |= words[at->halves[lane]] ^ values->halves[lane];
    else
        for (size_t lane = 0; lane < count; lane++)
            differences |= words[column_at(at, lane)] ^ column_at(values, lane);
    if (differences)
        store_words(shop, words, at, &old, count);
    column_drop(shop, &old);
    return !differences;
}

bool write_common(Workshop *shop, Word *words, const Column *at, const Column *values,
                  size_t count) {
    bool agree = true;
    if (is_uniform(at)) {
        agree = column_count_equal(shop, values, count, column_at(values, 0)) == count;
    } else if (is_listed(at) && !is_uniform(values) && !known_distinct(at)) {
        Order order = kernels_for(shop, at)->order(at->listed, count);
        if (order == UNORDERED)
            return write_and_compare(shop, words, at, values, count);
        agree = order == RISING || neighbours_agree(shop, at, values, count);
    }
    if (agree)
        store_words(shop, words, at, values, count);
    return agree;
}

void write_combined(Opcode op, Word *words, const Column *at, const Column *values, size_t count) {
    for (size_t lane = count; lane-- > 0;)
        words[column_at(at, lane)] = op == OP_ADD ? 0 : column_at(values, lane);
    for (size_t lane = 0; lane < count && op != OP_MOV; lane++) {
        Word *cell = &words[column_at(at, lane)];
        *cell = arithmetic(op, *cell, column_at(values, lane));
    }
}

void write_by_ticket(Word *words, const Column *at, const Column *values, Column *tickets,
                     size_t count) {
    write_combined(OP_MAX, words, at, tickets, count);
    for (size_t lane = 0; lane < count; lane++)
        tickets->words[lane] = tickets->words[lane] == words[column_at(at, lane)];
    for (size_t lane = 0; lane < count; lane++)
        if (tickets->words[lane])
            words[column_at(at, lane)] = column_at(values, lane);
}

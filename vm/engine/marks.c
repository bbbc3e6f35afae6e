#include "vm/engine/marks.h"

enum { CHUNK_CELLS = 512 };

/* It ends before the first array that its rule does not use. */
typedef struct Chunk {
    bool taken[CHUNK_CELLS];
    Word values[CHUNK_CELLS];
    Word ranks[CHUNK_CELLS];
} Chunk;

static bool is_ranked(Model rule) {
    return rule == MODEL_PRIORITY || rule == MODEL_ARBITRARY;
}

Marks *marks_new(Arena *arena, int stage, Model rule, bool writes, size_t span) {
    Marks *marks = ARENA_NEW(arena, Marks);
    *marks = (Marks){.stage = stage, .rule = rule, .writes = writes};
    marks->chunk_count = span / CHUNK_CELLS + 1;
    marks->chunks = arena_alloc(arena, marks->chunk_count, sizeof *marks->chunks);
    return marks;
}

Marks *marks_of_stage(Marks *list, int stage) {
    while (list && list->stage != stage)
        list = list->next;
    return list;
}

static inline Chunk *chunk_of(Marks *marks, Arena *arena, size_t cell) {
    Chunk **chunk = &marks->chunks[cell / CHUNK_CELLS];
    if (!*chunk)
        *chunk = arena_alloc(arena, 1,
                             !marks->writes           ? offsetof(Chunk, values)
                             : is_ranked(marks->rule) ? sizeof(Chunk)
                                                      : offsetof(Chunk, ranks));
    return *chunk;
}

/* Returns whether the rule allows it. */
static inline bool mark(Marks *marks, Chunk *chunk, size_t i, Word value, Word rank) {
    Model rule = marks->rule;
    bool taken = chunk->taken[i];
    chunk->taken[i] = true;
    marks->shared |= taken;
    if (taken && rule < MODEL_COMMON)
        return false;
    if (!marks->writes)
        return true;
    Word *held = &chunk->values[i];
    marks->disputed |= taken && *held != value;
    if (is_ranked(rule)) {
        if (!taken || rank > chunk->ranks[i]) {
            *held = value;
            chunk->ranks[i] = rank;
        }
    } else if (taken && rule == MODEL_SUM) {
        *held = WRAPPING(*held, +, value);
    } else if (!taken || (rule == MODEL_MAX ? value > *held : rule == MODEL_MIN && value < *held)) {
        *held = value;
    }
    return rule != MODEL_COMMON || *held == value;
}

/* Whether lanes that all have one cell can act as the first of them would with `*value`. */
static bool act_as_one(const Marks *marks, Workshop *shop, const Touches *touches, Word *value) {
    if (marks->rule < MODEL_COMMON || !is_uniform(touches->ranks))
        return false;
    if (marks->rule == MODEL_SUM) {
        *value = column_total(shop, touches->values, touches->count);
        return true;
    }
    *value = column_at(touches->values, 0);
    return !marks->writes ||
           column_count_equal(shop, touches->values, touches->count, *value) == touches->count;
}

size_t marks_add(Marks *marks, Arena *arena, Workshop *shop, const Touches *touches) {
    const size_t count = touches->count, origin = touches->origin;
    const Column at = *touches->at, values = *touches->values, ranks = *touches->ranks;
    Word value;
    if (is_uniform(&at) && act_as_one(marks, shop, touches, &value)) {
        size_t cell = origin + (size_t)at.base;
        marks->shared |= count > 1;
        return mark(marks, chunk_of(marks, arena, cell), cell % CHUNK_CELLS, value, ranks.base)
                   ? count
                   : 0;
    }
    Marks near = *marks; /* which the compiler can keep in registers */
    size_t lane = 0;
    for (; lane < count; lane++) {
        size_t cell = origin + (size_t)column_at(&at, lane);
        if (!mark(&near, chunk_of(&near, arena, cell), cell % CHUNK_CELLS, column_at(&values, lane),
                  column_at(&ranks, lane)))
            break;
    }
    *marks = near;
    return lane;
}

bool marks_merge(Marks *marks, const Marks *other) {
    marks->shared |= other->shared;
    marks->disputed |= other->disputed;
    for (size_t k = 0; k < marks->chunk_count; k++) {
        Chunk *theirs = other->chunks[k];
        if (theirs && !marks->chunks[k]) {
            marks->chunks[k] = theirs;
            continue;
        }
        for (size_t i = 0; theirs && i < CHUNK_CELLS; i++)
            if (theirs->taken[i] &&
                !mark(marks, marks->chunks[k], i, marks->writes ? theirs->values[i] : 0,
                      is_ranked(marks->rule) ? theirs->ranks[i] : 0))
                return false;
    }
    return true;
}

void marks_store(const Marks *marks, Word *cells) {
    for (size_t k = 0; k < marks->chunk_count; k++) {
        const Chunk *chunk = marks->chunks[k];
        for (size_t i = 0; chunk && i < CHUNK_CELLS; i++)
            if (chunk->taken[i])
                cells[k * CHUNK_CELLS + i] = chunk->values[i];
    }
}

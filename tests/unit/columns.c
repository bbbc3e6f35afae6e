/* Columns of every shape must act like plain words, above all at the limits of a half. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/suite.h"
#include "vm/engine/collide.h"
#include "vm/engine/compute.h"
#include "vm/engine/gather.h"

enum { MOST_LANES = 150, ROUNDS = 20000 };

static const char *const kernel_sets[] = {"portable", "avx2", "avx512"};

static Workshop shop;

static void open_shop(int set) {
    setenv("PRAM_ISA", kernel_sets[set], 1);
    shop = (Workshop){.kernels = choose_kernels()};
}

/* A column, and the words that it should hold. */
typedef struct {
    Column column;
    Word words[MOST_LANES];
    size_t count;
} Sample;

static void expect_words(const Sample *sample, const char *maker) {
    const Column *column = &sample->column;
    for (size_t lane = 0; lane < sample->count; lane++) {
        Word word = sample->words[lane];
        EXPECT(column_at(column, lane) == word, "%s gives %" PRId64 ", not %" PRId64, maker,
               column_at(column, lane), word);
        EXPECT(word_magnitude(word) <= column_magnitude(column, sample->count),
               "%s gives %" PRId64 ", which is above its magnitude", maker, word);
    }
}

/* Lists the words, as halves with the least magnitude if they fit and the dice agree. */
static void list_words(Sample *sample) {
    uint64_t magnitude = draw(4) ? 0 : UINT64_MAX;
    for (size_t lane = 0; lane < sample->count; lane++)
        if (word_magnitude(sample->words[lane]) > magnitude)
            magnitude = word_magnitude(sample->words[lane]);
    sample->column = column_for(&shop, magnitude, sample->count);
    for (size_t lane = 0; lane < sample->count; lane++)
        if (is_halves(&sample->column))
            sample->column.halves[lane] = (Half)sample->words[lane];
        else
            sample->column.words[lane] = sample->words[lane];
}

static Word draw_limit(void) {
    static const Word limits[] = {0, 1, 31, 63, 46340, 1 << 16, 1 << 29, 1 << 30, INT32_MAX};
    return limits[draw(COUNT_OF(limits))] + draw(3) - 1;
}

static Word draw_near(Word limit, bool has_sign) {
    Word word = draw(2) ? limit : draw(llabs(limit) + 1);
    return has_sign && draw(2) ? -word : word;
}

static Sample draw_sample(size_t count) {
    Sample sample = {.count = count};
    Word limit = draw_limit(), shape = draw(8);
    bool has_sign = draw(2);
    if (shape == 0)
        sample.column = (Column){SHAPE_EDGE, .base = draw(2), .stride = 1 + draw((Word)count - 1)};
    else
        sample.column = affine(draw_near(limit, has_sign), shape == 1 ? draw(5) - 2 : 0);
    for (size_t lane = 0; lane < count; lane++)
        sample.words[lane] =
            shape < 4 ? column_at(&sample.column, lane) : draw_near(limit, has_sign);
    if (shape >= 4)
        list_words(&sample);
    return sample;
}

/* Places below `span` that rise by `least_gap` or more; there must be room for them. */
static Sample draw_places(size_t count, size_t span, Word least_gap) {
    Sample at = {.count = count};
    Word spare = (Word)span - 1 - least_gap * ((Word)count - 1), most_gap = draw(3) * draw(20);
    at.words[0] = draw(spare + 1) / 2;
    spare -= at.words[0];
    for (size_t lane = 1; lane < count; lane++) {
        Word gap = draw(4) ? 0 : draw((most_gap < spare ? most_gap : spare) + 1);
        at.words[lane] = at.words[lane - 1] + least_gap + gap;
        spare -= gap;
    }
    if (most_gap == 0 && draw(2))
        at.column = affine(at.words[0], least_gap);
    else
        list_words(&at);
    return at;
}

static size_t draw_count(size_t most) {
    return 2 + (size_t)draw((Word)most - 1);
}

/* Replaces `a` by `a op b`, unless a lane would fault. */
static void try_arithmetic(Opcode op, Sample *a, const Sample *b) {
    for (size_t lane = 0; lane < a->count; lane++)
        if (arithmetic_fault(op, b->words[lane]))
            return;
    const Column *spare = draw(2) ? &a->column : draw(2) ? &b->column : NULL;
    Column result;
    if (draw(2) || !compute_halves(&shop, op, &a->column, &b->column, a->count, spare, &result))
        result = column_compute(&shop, op, &a->column, &b->column, a->count, spare);
    column_set(&shop, &a->column, result);
    for (size_t lane = 0; lane < a->count; lane++)
        a->words[lane] = arithmetic(op, a->words[lane], b->words[lane]);
    expect_words(a, opcodes[op].mnemonic);
}

START_TEST(arithmetic_is_that_of_words) {
    open_shop(_i);
    size_t halves = 0;
    for (int round = 0; round < ROUNDS; round++) {
        Sample a = draw_sample(draw_count(40));
        for (int steps = 0; steps < 4; steps++) {
            Opcode op = (Opcode)draw(ARITHMETIC_COUNT);
            Sample b = draw_sample(a.count);
            try_arithmetic(op, &a, opcodes[op].arity == 1 ? &a : &b);
            column_drop(&shop, &b.column);
        }
        halves += is_halves(&a.column);
        column_drop(&shop, &a.column);
    }
    ck_assert_uint_gt(halves, ROUNDS / 4);
}
END_TEST

START_TEST(counts_are_those_of_words) {
    open_shop(_i);
    for (int round = 0; round < ROUNDS; round++) {
        Sample a = draw_sample(draw_count(MOST_LANES));
        /* Its lower half is that of a word of the column. */
        Word probe = a.words[draw((Word)a.count)] + draw(2) * (INT64_C(1) << 32), most = 0;
        size_t equal = 0, outside = 0;
        uint64_t total = 0;
        for (size_t lane = 0; lane < a.count; lane++) {
            equal += a.words[lane] == probe;
            outside += a.words[lane] < 0 || a.words[lane] > probe;
            most = a.words[lane] > most ? a.words[lane] : most;
            total += a.words[lane] > 0 ? (uint64_t)a.words[lane] : 0;
        }
        Extremes found = survey_counts(&shop, &a.column, a.count);
        EXPECT(found.most == most && found.total == total, "round %d: extremes", round);
        EXPECT(column_count_equal(&shop, &a.column, a.count, probe) == equal, "round %d", round);
        EXPECT(column_within(&shop, &a.column, a.count, probe) == !outside, "round %d", round);
        column_drop(&shop, &a.column);
    }
}
END_TEST

START_TEST(words_move_between_frames) {
    open_shop(_i);
    for (int round = 0; round < ROUNDS; round++) {
        Sample outer = draw_sample(draw_count(MOST_LANES));
        Sample at = draw_places(draw_count(MOST_LANES), outer.count, 0);
        Sample inner = {column_gather(&shop, &outer.column, &at.column, at.count),
                        .count = at.count};
        for (size_t lane = 0; lane < at.count; lane++)
            inner.words[lane] = outer.words[at.words[lane]];
        column_drop(&shop, &at.column);

        at = draw_places(draw_count(outer.count), outer.count, 1);
        Sample values = draw_sample(at.count);
        column_scatter(&shop, &outer.column, outer.count, &at.column, &values.column, at.count);
        for (size_t lane = 0; lane < at.count; lane++)
            outer.words[at.words[lane]] = values.words[lane];
        expect_words(&outer, "a scatter");
        expect_words(&inner, "a gather");
        column_drop(&shop, &outer.column);
        column_drop(&shop, &inner.column);
        column_drop(&shop, &values.column);
        column_drop(&shop, &at.column);
    }
}
END_TEST

/* Two neighbours, or any two lanes, get one cell. Their values may differ in the upper half alone.
 */
static bool make_meeting(Sample *at, Sample *values) {
    size_t first = (size_t)draw((Word)at->count - 1);
    size_t second = first + 1 + (size_t)(draw(2) * draw((Word)(at->count - 1 - first)));
    Word difference = draw(2) << (32 * draw(2));
    at->words[second] = at->words[first];
    values->words[second] = values->words[first] + difference;
    column_drop(&shop, &at->column);
    column_drop(&shop, &values->column);
    list_words(at);
    list_words(values);
    return difference == 0;
}

START_TEST(memory_shows_every_clash) {
    open_shop(_i);
    for (int round = 0; round < ROUNDS; round++) {
        Word memory[MOST_LANES + OVERRUN] = {0};
        Sample at = draw_places(draw_count(MOST_LANES), MOST_LANES, 1);
        Sample values = draw_sample(at.count), loaded = {.count = at.count};
        bool meet = draw(2), agree = !meet || make_meeting(&at, &values);
        EXPECT(write_common(&shop, memory, &at.column, &values.column, at.count) == agree &&
                   cells_repeat(&shop, &at.column, at.count, MOST_LANES) == meet,
               "round %d", round);
        loaded.column = load_words(&shop, memory, &at.column, at.count);
        if (agree)
            memcpy(loaded.words, values.words, sizeof loaded.words);
        expect_words(&loaded, "a read after a write");
        column_drop(&shop, &loaded.column);
        column_drop(&shop, &values.column);
        column_drop(&shop, &at.column);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, arithmetic_is_that_of_words, 0, COUNT_OF(kernel_sets));
    tcase_add_loop_test(tests, counts_are_those_of_words, 0, COUNT_OF(kernel_sets));
    tcase_add_loop_test(tests, words_move_between_frames, 0, COUNT_OF(kernel_sets));
    tcase_add_loop_test(tests, memory_shows_every_clash, 0, COUNT_OF(kernel_sets));
}

#include "vm/test/lists.h"

#include <stdlib.h>

#include "vm/engine/chance.h"

enum {
    /* Words of an alphabet. */
    SHAPE_RANDOM,
    SHAPE_ASCENDING,
    SHAPE_DESCENDING,
    SHAPE_PERIODIC,
    SHAPE_SPARSE,
    /* Numbers of nodes, or a graph on them. */
    SHAPE_PERMUTATION,
    SHAPE_PARENTS,
    SHAPE_EDGES,
    SHAPE_MATRIX,
};

enum {
    ALPHABET_BITS,
    ALPHABET_FEW,
    ALPHABET_INDICES,
    ALPHABET_SIGNED,
    ALPHABET_NEGATIVE,
    ALPHABET_WIDE,
    ALPHABET_LETTERS,
    ALPHABET_EXTREME,
    ALPHABET_CONSTANTS,
    ALPHABET_COUNT
};

enum { LENGTH_FULL, LENGTH_NEARLY_FULL, LENGTH_SIZE, LENGTH_ANY, LENGTH_SHORT };
enum { TREE_PATH, TREE_STAR, TREE_BINARY, TREE_RANDOM, TREE_FOREST, TREE_PATHS };
/* What stands for the parent of a root. With the last, paths become rings. */
enum { ROOT_ITSELF, ROOT_MINUS_ONE, ROOT_PAST_THE_END, ROOT_LAST_NODE };

#define ONE_OF(dice, ...)                                                                          \
    ((const unsigned char[]){                                                                      \
        __VA_ARGS__})[roll_dice(dice, sizeof((const unsigned char[]){__VA_ARGS__}))]

Word roll_dice(Dice *dice, Word limit) {
    return random_below(&dice->state, limit > 0 ? limit : 1);
}

Word roll_extreme(Dice *dice) {
    static const Word extremes[] = {
        INT64_MAX, INT64_MIN, INT64_MAX - 1,    INT64_MIN + 1,       INT64_MAX / 2 + 1,
        INT32_MAX, INT32_MIN, INT64_C(1) << 32, -(INT64_C(1) << 32), 0,
        -1};
    return extremes[roll_dice(dice, COUNT_OF(extremes))];
}

Word roll_constant(Dice *dice) {
    Word constant =
        dice->constant_count ? dice->constants[roll_dice(dice, (Word)dice->constant_count)] : 0;
    return roll_dice(dice, 4) ? constant : WRAPPING(constant, +, roll_dice(dice, 3) - 1);
}

Style roll_style(Dice *dice) {
    /* One roll in each statement, since C leaves the order within an initializer open. */
    Style style;
    style.shape =
        ONE_OF(dice, SHAPE_RANDOM, SHAPE_RANDOM, SHAPE_RANDOM, SHAPE_RANDOM, SHAPE_ASCENDING,
               SHAPE_ASCENDING, SHAPE_DESCENDING, SHAPE_PERIODIC, SHAPE_PERIODIC, SHAPE_PERIODIC,
               SHAPE_SPARSE, SHAPE_SPARSE, SHAPE_PERMUTATION, SHAPE_PARENTS, SHAPE_PARENTS,
               SHAPE_EDGES, SHAPE_EDGES, SHAPE_MATRIX);
    style.alphabet = (unsigned char)roll_dice(dice, ALPHABET_COUNT);
    style.length = ONE_OF(dice, LENGTH_FULL, LENGTH_FULL, LENGTH_FULL, LENGTH_FULL, LENGTH_FULL,
                          LENGTH_NEARLY_FULL, LENGTH_SIZE, LENGTH_ANY, LENGTH_ANY, LENGTH_SHORT);
    style.tree = ONE_OF(dice, TREE_PATH, TREE_PATH, TREE_PATH, TREE_STAR, TREE_BINARY, TREE_RANDOM,
                        TREE_FOREST, TREE_PATHS);
    style.root = ONE_OF(dice, ROOT_ITSELF, ROOT_ITSELF, ROOT_MINUS_ONE, ROOT_MINUS_ONE,
                        ROOT_PAST_THE_END, ROOT_LAST_NODE);
    style.shuffled = roll_dice(dice, 2);
    style.from_one = !roll_dice(dice, 6);
    return style;
}

static Word roll_length(Dice *dice, Style style, Word cap) {
    Word length = style.length == LENGTH_FULL          ? cap
                  : style.length == LENGTH_NEARLY_FULL ? cap - 1 - roll_dice(dice, 1 + cap / 8)
                  : style.length == LENGTH_SIZE        ? dice->n
                  : style.length == LENGTH_ANY         ? roll_dice(dice, cap + 1)
                                                       : roll_dice(dice, 4);
    return length < 0 ? 0 : length > cap ? cap : length;
}

static Word roll_letter(Dice *dice, Style style) {
    enum { WIDE = 1000 };
    switch (style.alphabet) {
    case ALPHABET_BITS:
        return roll_dice(dice, 2);
    case ALPHABET_FEW:
        return style.from_one + roll_dice(dice, 4);
    case ALPHABET_INDICES:
        return style.from_one + roll_dice(dice, dice->n);
    case ALPHABET_SIGNED:
        return roll_dice(dice, 2 * dice->n + 1) - dice->n;
    case ALPHABET_NEGATIVE:
        return -1 - roll_dice(dice, dice->n + 1);
    case ALPHABET_WIDE:
        return roll_dice(dice, WIDE * dice->n);
    case ALPHABET_LETTERS:
        return 'a' + roll_dice(dice, style.shuffled ? 26 : 3);
    case ALPHABET_EXTREME:
        return roll_extreme(dice);
    default:
        return roll_constant(dice);
    }
}

static int compare_words(const void *a, const void *b) {
    Word x = *(const Word *)a, y = *(const Word *)b;
    return (x > y) - (x < y);
}

static void swap(Word *a, Word *b) {
    Word kept = *a;
    *a = *b;
    *b = kept;
}

static void reverse(Word *words, Word length) {
    for (Word i = 0; i < length / 2; i++)
        swap(&words[i], &words[length - 1 - i]);
}

/* Repeats the first `period` words, and then spoils up to two. */
static void repeat_start(Dice *dice, Style style, Word *words, Word length, Word period) {
    for (Word i = period; i < length; i++)
        words[i] = words[i - period];
    for (Word blemishes = roll_dice(dice, 3); length && blemishes; blemishes--) {
        Word at = roll_dice(dice, 4) ? roll_dice(dice, length) : (length - 1) * roll_dice(dice, 2);
        words[at] = roll_letter(dice, style);
    }
}

static void fill_with_letters(Dice *dice, Style style, Word *words, Word length) {
    for (Word i = 0; i < length; i++)
        words[i] = roll_letter(dice, style);
    if (style.shape == SHAPE_ASCENDING || style.shape == SHAPE_DESCENDING)
        qsort(words, (size_t)length, sizeof *words, compare_words);
    if (style.shape == SHAPE_DESCENDING)
        reverse(words, length);
    if (style.shape == SHAPE_SPARSE)
        repeat_start(dice, style, words, length, 1);
    if (style.shape == SHAPE_PERIODIC) {
        Word kind = roll_dice(dice, 3);
        dice->period = kind ? 1 + roll_dice(dice, kind == 1 ? 8 : length / 2) : (length + 1) / 2;
        repeat_start(dice, style, words, length, dice->period);
    }
}

/* The numbers of so many nodes, ascending, descending or shuffled. */
static void fill_with_labels(Dice *dice, Style style, Word *labels, Word nodes) {
    for (Word i = 0; i < nodes; i++) {
        labels[i] = i;
        if (style.shuffled)
            swap(&labels[i], &labels[roll_dice(dice, i + 1)]);
    }
    if (roll_dice(dice, 2))
        reverse(labels, nodes);
}

/* An earlier node, or -1 for a root. */
static Word roll_parent(Dice *dice, Style style, Word node) {
    if (!node || (style.tree >= TREE_FOREST && !roll_dice(dice, 4)))
        return -1;
    return style.tree == TREE_PATH || style.tree == TREE_PATHS ? node - 1
           : style.tree == TREE_STAR                           ? 0
           : style.tree == TREE_BINARY                         ? (node - 1) / 2
                                                               : roll_dice(dice, node);
}

static void fill_with_parents(Dice *dice, Style style, Word *words, const Word *labels,
                              Word nodes) {
    /* Backwards, so that a root knows the last node of its path. */
    for (Word node = nodes - 1, last = node; node >= 0; node--) {
        Word parent = roll_parent(dice, style, node);
        words[labels[node]] = parent >= 0                       ? labels[parent]
                              : style.root == ROOT_ITSELF       ? labels[node]
                              : style.root == ROOT_MINUS_ONE    ? -1
                              : style.root == ROOT_PAST_THE_END ? nodes
                                                                : labels[last];
        last = parent >= 0 ? last : node - 1;
    }
}

/* End to end. Returns how many words that is. */
static Word fill_with_edges(Dice *dice, Style style, Word *words, const Word *labels, Word nodes) {
    Word length = 0;
    for (Word node = 1; node < nodes; node++) {
        Word parent = roll_parent(dice, style, node);
        if (parent < 0)
            continue;
        Word turned = style.shuffled && roll_dice(dice, 2);
        words[length + turned] = labels[parent];
        words[length + 1 - turned] = labels[node];
        Word other = style.shuffled ? 2 * roll_dice(dice, length / 2 + 1) : length;
        swap(&words[length], &words[other]);
        swap(&words[length + 1], &words[other + 1]);
        length += 2;
    }
    return length;
}

static void fill_with_matrix(Dice *dice, Style style, Word *words, const Word *labels, Word nodes) {
    bool symmetric = roll_dice(dice, 2);
    for (Word node = 0; node < nodes; node++) {
        Word parent = roll_parent(dice, style, node);
        if (parent < 0 && style.root != ROOT_LAST_NODE)
            continue;
        Word from = labels[node], to = labels[parent < 0 ? nodes - 1 : parent];
        words[from * nodes + to] = 1;
        words[to * nodes + from] |= symmetric;
    }
}

static Word nodes_within(const Dice *dice, Style style, Word length) {
    Word nodes = 0;
    if (style.shape == SHAPE_EDGES)
        return length / 2 + 1 < dice->n ? length / 2 + 1 : dice->n;
    while (style.shape == SHAPE_MATRIX && (nodes + 1) * (nodes + 1) <= length)
        nodes++;
    return style.shape == SHAPE_MATRIX ? nodes : length;
}

/* Returns the length, which may be less than was asked for. */
static Word fill_with_graph(Dice *dice, Style style, Word *words, Word length) {
    Word nodes = nodes_within(dice, style, length);
    Word *labels = xcalloc((size_t)nodes, sizeof *labels);
    fill_with_labels(dice, style, style.shape == SHAPE_PERMUTATION ? words : labels, nodes);
    if (style.shape == SHAPE_PARENTS)
        fill_with_parents(dice, style, words, labels, nodes);
    if (style.shape == SHAPE_EDGES)
        length = fill_with_edges(dice, style, words, labels, nodes);
    if (style.shape == SHAPE_MATRIX)
        fill_with_matrix(dice, style, words, labels, nodes);
    for (Word i = 0; style.shape != SHAPE_MATRIX && i < length; i++)
        words[i] += style.from_one;
    free(labels);
    return length;
}

Value roll_list(Dice *dice, Style style, size_t cap) {
    Word length = roll_length(dice, style, (Word)cap);
    Word *words = xcalloc((size_t)length, sizeof *words);
    if (style.shape < SHAPE_PERMUTATION)
        fill_with_letters(dice, style, words, length);
    else
        length = fill_with_graph(dice, style, words, length);
    return (Value){VALUE_ARRAY, 0, words, (size_t)length};
}

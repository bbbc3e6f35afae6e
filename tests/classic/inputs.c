#include "tests/classic/inputs.h"

#include <stdlib.h>

static Word shaped_word(Word i, Word count, int shape) {
    static const Word extremes[] = {INT64_MIN, INT64_MAX, -1, 0, 1};
    switch (shape) {
    case 0:
        return draw(2000) - 1000;
    case 1:
        return draw(3);
    case 2:
        return -7;
    case 3:
        return i;
    case 4:
        return -i;
    case 5:
        return draw(count) == 0;
    default:
        return extremes[draw(COUNT_OF(extremes))];
    }
}

void fill_words(Word *words, Word count, int shape) {
    for (Word i = 0; i < count; i++)
        words[i] = shaped_word(i, count, shape == SHAPES - 1 ? 0 : shape);
}

static int compare_words(const void *a, const void *b) {
    Word x = *(const Word *)a, y = *(const Word *)b;
    return (x > y) - (x < y);
}

void sort_words(Word *words, Word count) {
    qsort(words, (size_t)count, sizeof *words, compare_words);
}

void fill_order(Word *order, Word count, int shape) {
    for (Word i = 0; i < count; i++) {
        Word zigzag = i % 2 ? count - 1 - i / 2 : i / 2;
        order[i] = shape == 3 ? count - 1 - i : shape == 4 ? zigzag : i;
        if (shape < 2 || shape > 4) {
            Word other = draw(i + 1);
            order[i] = order[other];
            order[other] = i;
        }
    }
}

static Word next_size(Word n) {
    bool near_power = ((n + 1) & n) == 0 || (n & (n - 1)) == 0;
    if (n < 20 || near_power)
        return n + 1;
    Word power = 32;
    while (power <= n)
        power *= 2;
    return n < power * 3 / 4 ? power * 3 / 4 + 1 : power - 1;
}

void try_sizes(const Oracle *oracle) {
    Word x[MOST_WORDS];
    for (Word n = 1; n <= oracle->largest; n = next_size(n)) {
        Vm *vm = vm_open(format_text("classic/%s.pram", oracle->program), "n=%lld seed=%lld %s",
                         (long long)n, (long long)n, oracle->settings);
        for (int shape = 0; shape < SHAPES; shape++) {
            fill_words(x, n, shape);
            bool shorter = shape == 1 || shape == SHAPES - 1;
            oracle->check((Trial){vm, n, shape, shorter ? 1 + draw(n) : n, x});
        }
        vm_close(vm);
    }
}

const Value *call_on(Vm *vm, const char *op, const Word *words, Word count) {
    return vm_call(vm, op, ARGS(LIST(words, count)));
}

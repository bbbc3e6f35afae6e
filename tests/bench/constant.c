/* The contestants on n^2 and n^3 processors. Each runs its algorithm once. */
#include <stdlib.h>

#include "tests/bench/contestants.h"
#include "tests/bench/plain.h"
#include "vm/engine/chance.h"

enum { MEMORY_LIMIT = 256 << 20, MEAN_DEGREE = 4 };

/* A contestant's process ends with it, so nothing here is freed. */
// NOLINTBEGIN(clang-analyzer-unix.Malloc)

static Word *random_graph(Word n) {
    Word *edges = xcalloc((size_t)(n * n), sizeof *edges);
    uint64_t state = 1;
    for (Word i = 0; i < n * n; i++)
        edges[i] = random_below(&state, n) < MEAN_DEGREE;
    return edges;
}

static Value list(Word *words, Word length) {
    return (Value){VALUE_ARRAY, 0, words, (size_t)length};
}

static Result since(double start, const Word *answer, size_t length) {
    double seconds = cpu_seconds() - start;
    return (Result){.seconds = seconds, .answer = checksum(answer, length)};
}

Result c_maximum(Setting setting) {
    Word *values = numbers(setting.n), *beaten = numbers(setting.n);
    double start = cpu_seconds();
    Word best = plain_maximum(values, beaten, (size_t)setting.n);
    return since(start, &best, 1);
}

Result c_rank_sort(Setting setting) {
    Word *values = numbers(setting.n), *sorted = numbers(setting.n);
    double start = cpu_seconds();
    plain_rank_sort(values, sorted, (size_t)setting.n);
    return since(start, sorted, (size_t)setting.n);
}

Result c_matrix_product(Setting setting) {
    size_t n = (size_t)setting.n;
    Word *a = numbers((Word)(n * n)), *b = numbers((Word)(n * n + 1)) + 1;
    Word *c = xcalloc(n * n, sizeof *c);
    double start = cpu_seconds();
    plain_matrix_product(a, b, c, n);
    return since(start, c, n * n);
}

Result c_closure(Setting setting) {
    size_t n = (size_t)setting.n;
    Buffers path = {random_graph(setting.n), xcalloc(n * n, sizeof(Word))};
    double start = cpu_seconds();
    plain_closure(&path, n);
    return since(start, path.now, n * n);
}

static Subject start_limited(const char *name, Setting setting) {
    Subject subject = subject_start(xprintf("pram-programs/classic/%s.pram", name), setting.n,
                                    MODEL_COUNT, setting.threads);
    *machine_budget(subject.machine) = budget_new(MEMORY_LIMIT);
    return subject;
}

static Result timed(Subject subject, const char *op, const Value *arguments) {
    double start = cpu_seconds(), clock = wall_seconds();
    const Value *answer = subject_call(subject, op, arguments);
    clock = wall_seconds() - clock;
    Result result = answer->kind == VALUE_WORD ? since(start, &answer->word, 1)
                                               : since(start, answer->words, answer->length);
    result.wall_seconds = clock;
    return result;
}

Result vm_maximum(Setting setting) {
    Subject subject = start_limited("maximum", setting);
    subject_call(subject, "load", (Value[]){list(numbers(setting.n), setting.n)});
    return timed(subject, "maximum", NULL);
}

Result vm_rank_sort(Setting setting) {
    return timed(start_limited("rank-sort", setting), "sort",
                 (Value[]){list(numbers(setting.n), setting.n)});
}

Result vm_matrix_product(Setting setting) {
    Word cells = setting.n * setting.n;
    return timed(start_limited("matrix-product", setting), "multiply",
                 (Value[]){list(numbers(cells), cells), list(numbers(cells + 1) + 1, cells)});
}

Result vm_closure(Setting setting) {
    return timed(start_limited("transitive-closure", setting), "closure",
                 (Value[]){list(random_graph(setting.n), setting.n * setting.n)});
}

// NOLINTEND(clang-analyzer-unix.Malloc)

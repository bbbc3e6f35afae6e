#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "tests/bench/contestants.h"
#include "tests/bench/plain.h"
#include "vm/engine/chance.h"

enum { RUNS = 7, COMMAND_NOT_FOUND = 127 };

/* A contestant's process ends with it, so nothing here is freed. */
// NOLINTBEGIN(clang-analyzer-unix.Malloc)

/* The Lua and OpenCL contestants make the same numbers. */
Word *numbers(Word n) {
    Word *words = xcalloc((size_t)n, sizeof *words);
    for (Word i = 0; i < n; i++)
        words[i] = i * 7919 % 1009;
    return words;
}

static Word *random_list(Word n) {
    Word *order = xcalloc((size_t)n, sizeof *order), *successor = xcalloc((size_t)n, sizeof *order);
    uint64_t state = 1;
    for (Word i = 0; i < n; i++) {
        Word j = random_below(&state, i + 1);
        order[i] = order[j];
        order[j] = i;
    }
    for (Word i = 0; i < n; i++)
        successor[order[i]] = i + 1 < n ? order[i + 1] : -1;
    free(order);
    return successor;
}

static Buffers new_buffers(Word n) {
    return (Buffers){numbers(n), numbers(n)};
}

static void keep_best(Result *result, double seconds) {
    result->seconds = result->seconds > 0 ? fmin(result->seconds, seconds) : seconds;
}

Result c_prefix_sums(Setting setting) {
    size_t n = (size_t)setting.n;
    Word *input = numbers(setting.n);
    Buffers sums = new_buffers(setting.n);
    Result result = {0};
    for (int run = 0; run < (setting.once ? 1 : 3 * RUNS); run++) {
        memcpy(sums.now, input, n * sizeof *input);
        double start = cpu_seconds();
        plain_prefix_sums(&sums, n);
        keep_best(&result, cpu_seconds() - start);
    }
    result.answer = checksum(sums.now, n);
    return result;
}

Result c_list_ranking(Setting setting) {
    size_t n = (size_t)setting.n;
    Word *input = random_list(setting.n);
    Buffers successor = new_buffers(setting.n), rank = new_buffers(setting.n);
    Result result = {0};
    for (int run = 0; run < (setting.once ? 1 : RUNS); run++) {
        for (size_t i = 0; i < n; i++)
            rank.now[i] = (successor.now[i] = input[i]) >= 0;
        double start = cpu_seconds();
        plain_list_ranking(&successor, &rank, n);
        keep_best(&result, cpu_seconds() - start);
    }
    result.answer = checksum(rank.now, n);
    return result;
}

static Result vm_textbook(const char *path, const char *op, Word *input, Setting setting,
                          int runs) {
    Subject subject = subject_start(path, setting.n, model_named(setting.name), 1);
    Result result = {0};
    for (int run = 0; run < (setting.once ? 1 : runs); run++) {
        subject_call(subject, "load", &(Value){VALUE_ARRAY, 0, input, (size_t)setting.n});
        double start = cpu_seconds();
        subject_call(subject, op, NULL);
        keep_best(&result, cpu_seconds() - start);
    }
    const Value *answer = subject_call(subject, "result", NULL);
    result.answer = checksum(answer->words, answer->length);
    return result;
}

Result vm_prefix_sums(Setting setting) {
    return vm_textbook("pram-programs/classic/prefix-sums.pram", "prefix_sums", numbers(setting.n),
                       setting, 3 * RUNS);
}

Result vm_list_ranking(Setting setting) {
    return vm_textbook("pram-programs/classic/list-ranking.pram", "rank_nodes",
                       random_list(setting.n), setting, RUNS);
}

Result vm_wide_step(Setting setting) {
    Subject subject =
        subject_start("tests/bench/wide.pram", setting.n, MODEL_COUNT, setting.threads);
    Result result = {0};
    for (int run = 0; run < (setting.once ? 1 : 3 * RUNS); run++) {
        double start = wall_seconds();
        result.answer = subject_call(subject, setting.name, NULL)->word;
        keep_best(&result, wall_seconds() - start);
    }
    return result;
}

/* The command prints its seconds and its checksum. */
static Result external(const char *command, Word n) {
    char line[128] = "", *rest;
    FILE *out = popen(xprintf("%s %lld 2>/dev/null", command, (long long)n), "r");
    if (!out)
        give_up("cannot start %s", command);
    bool answered = fgets(line, sizeof line, out) != NULL;
    int status = pclose(out);
    if (WIFEXITED(status) && WEXITSTATUS(status) == COMMAND_NOT_FOUND)
        return (Result){.skipped = true};
    if (status != 0 || !answered)
        give_up("%s failed", command);
    double seconds = strtod(line, &rest);
    return (Result){.seconds = seconds, .answer = strtoll(rest, NULL, 10)};
}

// NOLINTEND(clang-analyzer-unix.Malloc)

Result lua_prefix_sums(Setting setting) {
    return external("lua5.4 '" SOURCE_TREE "/tests/bench/prefix-sums.lua'", setting.n);
}

Result oclgrind_prefix_sums(Setting setting) {
    return external("test -x '" BUILD_TREE "/bench-opencl' || exit 127; "
                    "oclgrind --data-races --num-threads 1 '" BUILD_TREE "/bench-opencl'",
                    setting.n);
}

#include <stdlib.h>
#include <string.h>

#include "tests/bench/contestants.h"
#include "vm/engine/chance.h"
#include "vm/script/script.h"

#define LCE "pram-programs/lce/lce.pram"
#define LEAN "pram-programs/lce/lean.pram"

enum { FULL_STRING_UPDATES = 100, FULL_STRING_ROUNDS = 7 };

typedef struct {
    Result sums;
    double updates, queries;
} Totals;

static const Value *timed_call(Subject subject, Totals *totals, const char *op,
                               const Value *arguments) {
    double start = cpu_seconds();
    const Value *answer = subject_call(subject, op, arguments);
    double seconds = cpu_seconds() - start;
    if (strcmp(op, "load") == 0) {
        totals->sums.load_seconds += seconds;
    } else if (answer->kind == VALUE_NONE) {
        totals->sums.seconds += seconds;
        totals->updates++;
    } else {
        totals->sums.query_seconds += seconds;
        totals->queries++;
    }
    return answer;
}

static Result means(Totals totals) {
    totals.sums.seconds /= totals.updates;
    totals.sums.query_seconds /= totals.queries;
    return totals.sums;
}

static Result run_script(const char *program, Setting setting) {
    const char *folder = getenv("PRAM_DATA");
    if (!folder || !*folder)
        return (Result){.skipped = true};
    char *error, *path = xprintf("%s/%s", folder, setting.name);
    Script *script = script_open(path, &error);
    if (!script)
        give_up("%s", error);
    Subject subject = subject_start(program, setting.n, MODEL_COUNT, 1);
    Totals totals = {0};
    for (ScriptLine line; script_next(script, subject.program, NULL, &line);
         script_line_free(&line)) {
        if (line.error)
            give_up("%s: %s", path, line.error);
        const Value *answer =
            timed_call(subject, &totals, line.call.routine->name, line.call.arguments);
        if (line.expected.kind != VALUE_NONE && !values_equal(answer, &line.expected))
            give_up("%s:%d: wrong answer", path, line.call.place.line);
    }
    free(path);
    return means(totals);
}

/* Deletes a symbol of the second copy and puts it back, and asks how far the copies agree. */
static void edit_and_ask(Subject subject, Totals *totals, const Word *text, Word half,
                         uint64_t *state) {
    Word i = random_below(state, half), agree = i;
    while (agree + 1 < half && text[agree] == text[agree + 1])
        agree++;
    Value copies[] = {word_value(1), word_value(half + 1)};
    Value edit[] = {word_value(half + i + 1), word_value(text[i])};
    timed_call(subject, totals, "delete", edit);
    bool right = timed_call(subject, totals, "lcp", copies)->word == agree;
    timed_call(subject, totals, "insert", edit);
    if (!right || timed_call(subject, totals, "lcp", copies)->word != half)
        give_up("an LCE program gave a wrong answer at n = %lld", (long long)half * 2);
}

/* Random DNA, twice. The load and the first round of calls give load_seconds; the means come from
 * the best of the later rounds, when the pipeline is full. */
static Result run_full_string(const char *program, Setting setting) {
    Word half = setting.n / 2, *text = xcalloc((size_t)setting.n, sizeof *text);
    uint64_t state = 1;
    for (Word i = 0; i < half; i++)
        text[i] = text[half + i] = (unsigned char)"ACGT"[random_below(&state, 4)];
    Subject subject = subject_start(program, setting.n, MODEL_COUNT, 1);
    Result best = {0};
    double to_begin = 0;
    for (int round = 0; round <= FULL_STRING_ROUNDS; round++) {
        Totals totals = {0};
        if (round == 0)
            timed_call(subject, &totals, "load", &(Value){VALUE_ARRAY, 0, text, 2 * (size_t)half});
        while (totals.updates < FULL_STRING_UPDATES)
            edit_and_ask(subject, &totals, text, half, &state);
        if (round == 0)
            to_begin = totals.sums.load_seconds + totals.sums.seconds + totals.sums.query_seconds;
        else if (round == 1 || means(totals).seconds < best.seconds)
            best = means(totals);
    }
    free(text);
    best.load_seconds = to_begin;
    return best;
}

Result lce_script(Setting setting) {
    return run_script(LCE, setting);
}

Result lean_script(Setting setting) {
    return run_script(LEAN, setting);
}

Result lce_full_string(Setting setting) {
    return run_full_string(LCE, setting);
}

Result lean_full_string(Setting setting) {
    return run_full_string(LEAN, setting);
}

/* Holds the prover against the VM, on mutants of the library and on generated programs, under all
 * models. Wherever the search makes a call fail, the proof must have left that very line open.
 *
 * PRAM_SEEDS says how many mutants are tried, and PRAM_LONG=1 makes it 1000. Generated programs are
 * long, so there is one for each forty mutants. PRAM_PART=1, 2, ... tries other ones, so that
 * several processes can share a run. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tests/oracle/generator.h"
#include "tests/safety/proved.h"
#include "tests/tester/mutate.h"
#include "tests/tester/subject.h"
#include "vm/safety/safety.h"

enum { CASES = 300, BUDGET = 8 };

/* They are small, and full of what the library seldom does. */
static const char *const cases[] = {"facts", "loops", "order",   "patterns",
                                    "reads", "sum",   "winners", "words"};

typedef struct {
    size_t op; /* in Safety.ops */
    int source, line;
    bool is_conflict, is_between_calls;
} Breakage;

typedef struct {
    Safety safety;
    Breakage *breakages;
    size_t count;
} Damage;

typedef struct {
    int programs, failing, lines;
} Score;

static bool note_breakage(void *context, const Failure *failure) {
    Damage *found = context;
    for (size_t op = 0; op < found->safety.count; op++) {
        if (!is_unsafety_of(found->safety.ops[op].routine, failure))
            continue;
        Breakage now = {op, failure->place.source->id, failure->place.line,
                        failure_info[failure->kind].status == STATUS_CONFLICT,
                        failure->routine->kind == ROUTINE_INVARIANT};
        for (const Breakage *old = found->breakages; old && old < found->breakages + found->count;
             old++)
            if (old->op == op && old->source == now.source && old->line == now.line &&
                old->is_conflict == now.is_conflict)
                return false;
        APPEND(found->breakages, found->count, now);
    }
    return false;
}

static bool is_left_open(const OpSafety *op, const Breakage *breakage) {
    if (op->trouble || breakage->is_between_calls)
        return op->verdict != VERDICT_PROVED;
    for (size_t i = 0; i < op->proof.check_count; i++) {
        const Check *check = &op->proof.checks[i];
        if (check->proved || check->kind == CHECK_PROMISE)
            continue;
        bool same_kind =
            check->kind == CHECK_INVARIANT || breakage->is_conflict == is_conflict_site(check);
        if (check->kind == CHECK_UNMODELLED ||
            (same_kind && check->place.source->id == breakage->source &&
             check->place.line == breakage->line))
            return true;
    }
    return false;
}

/* Without invariants the proofs are independent, so only the ops that fail need one. */
static void keep_failing_ops(const Program *program, Damage *found) {
    Safety *safety = &found->safety;
    if (program_routine(program, ROUTINE_INVARIANT, NULL))
        return;
    size_t kept = 1;
    for (size_t op = 1; op < safety->count; op++) {
        bool fails = false;
        for (size_t i = 0; i < found->count; i++) {
            if (found->breakages[i].op == op) {
                found->breakages[i].op = kept;
                fails = true;
            }
        }
        if (fails)
            safety->ops[kept++] = safety->ops[op];
    }
    safety->count = kept;
}

/* False if it does not compile. */
static bool try_program(Subject subject, Model model, const char *description, Score *score) {
    Program *program = subject.compile(subject.context, NULL, 0);
    if (program->error_count) {
        program_free(program);
        return false;
    }
    FreeSizes sizes = free_sizes(program);
    Damage found = {.safety = list_ops(program)};
    TestOptions search = {.program = subject,
                          .cases = CASES,
                          .machine = {.model = model, .max_steps = 20000},
                          .wanted = note_breakage,
                          .context = &found};
    Define *fixed = fixed_params(program, &sizes, &search.pin_count);
    search.pins = fixed;
    test_result_free(test_program(&search));
    keep_failing_ops(program, &found);
    /* Every other proof abridges its terms, as that of a long routine would, only sooner. */
    SafetyOptions options = {program, .model = model, .budget = BUDGET,
                             .longest = score->failing % 2 ? 3 + (unsigned)score->failing % 13 : 0};
    if (found.count)
        prove_all(&found.safety, &options, &sizes);
    for (size_t i = 0; i < found.count; i++) {
        const Breakage *breakage = &found.breakages[i];
        const OpSafety *op = &found.safety.ops[breakage->op];
        EXPECT(is_left_open(op, breakage),
               "under %s, %s has a %s at %s:%d, but that is proved: %.3000s",
               model == MODEL_COUNT ? "its own model" : model_names[model], op->routine->name,
               breakage->is_conflict ? "conflict" : "fault",
               program->sources[breakage->source]->path, breakage->line, description);
    }
    *score = (Score){score->programs + 1, score->failing + (found.count > 0),
                     score->lines + (int)found.count};
    free(fixed);
    free(found.breakages);
    safety_free(&found.safety);
    program_free(program);
    return true;
}

static int wanted_mutants(void) {
    const char *seeds = getenv("PRAM_SEEDS");
    return seeds ? (int)strtol(seeds, NULL, 10) : getenv("PRAM_LONG") ? 1000 : 12;
}

static uint64_t first_seed(void) {
    const char *part = getenv("PRAM_PART");
    return part ? strtoull(part, NULL, 10) * 1000003 : 0;
}

static void report(const char *what, Score score) {
    printf("%d %s; %d fail on the VM, at %d lines; none of those is proved\n", score.programs, what,
           score.failing, score.lines);
    fflush(stdout);
    /* A search that found nothing would contradict nothing. */
    ck_assert_int_ge(score.failing, score.programs / 4);
}

/* Under pram-programs/. */
static const char *original(size_t number) {
    number %= COUNT_OF(cases) + COUNT_OF(proved_programs);
    return number < COUNT_OF(cases) ? format_text("../tests/safety/cases/%s.pram", cases[number])
                                    : proved_programs[number - COUNT_OF(cases)];
}

START_TEST(no_mutant_is_proved_where_it_fails) {
    Score score = {0};
    for (uint64_t seed = first_seed(); score.programs < wanted_mutants(); seed++) {
        size_t number = (size_t)score.programs;
        const char *path = original(number);
        Mutant mutant = mutate(read_text(source_path(format_text("pram-programs/%s", path))), seed);
        /* Every third keeps its own model, under which the original is proved. */
        Model model = number % 3 ? (Model)(number / 3 % MODEL_COUNT) : MODEL_COUNT;
        try_program(library_subject(path, mutant.text), model,
                    format_text("line %d: %s", mutant.line, mutant.change), &score);
    }
    report("mutants", score);
}
END_TEST

START_TEST(no_generated_program_is_proved_where_it_fails) {
    Score score = {0};
    for (uint64_t seed = first_seed(); score.programs <= wanted_mutants() / 40; seed++) {
        char *text = generate_program(seed, 4);
        ck_assert(try_program(library_subject("generated.pram", text), (Model)(seed % MODEL_COUNT),
                              format_text("seed %" PRIu64 ":\n%s", seed, text), &score));
        free(text);
    }
    report("generated programs", score);
}
END_TEST

void add_tests(TCase *tests) {
    if (prover_missing())
        return;
    tcase_set_timeout(tests, 60 + 2 * wanted_mutants());
    tcase_add_test(tests, no_mutant_is_proved_where_it_fails);
    tcase_add_test(tests, no_generated_program_is_proved_where_it_fails);
}

/* From what the search found to a verdict. */
#include "vm/test/tester.h"

#include <inttypes.h>
#include <stdlib.h>

#include "vm/test/search.h"

/* A search is inconclusive if more than this many are skipped for each that runs. */
enum { MOST_SKIPPED_FOR_ONE = 50 };

static void print_value(FILE *out, const char *before, const Value *value) {
    char *text = value_text(value, SIZE_MAX, false);
    fprintf(out, "%s%s", before, text);
    free(text);
}

static char *script_of(const TestResult *result, const Finding *finding) {
    const Case *failing = &finding->failing;
    char *script;
    size_t length;
    FILE *out = open_text(&script, &length);
    for (size_t i = 0; !finding->scenario && i < failing->count; i++) {
        const CaseCall *call = &failing->calls[i];
        fputs(result->ops[call->op].name, out);
        for (int k = 0; k < call->argument_count; k++)
            print_value(out, " ", &call->arguments[k]);
        if (finding->status == STATUS_WRONG && i + 1 == failing->count)
            print_value(out, " => ", &call->answer);
        fputc('\n', out);
    }
    close_text(out);
    return script;
}

static Counterexample counterexample_of(Rig *rig, const Finding *finding) {
    Arena *arena = &rig->result->arena;
    rig_set(rig, &finding->failing.setting);
    const Side *tested = &rig->tested;
    Define *params = arena_alloc(arena, tested->define_count, sizeof *params);
    for (size_t i = 0; i < tested->define_count; i++)
        params[i] =
            (Define){arena_printf(arena, "%s", tested->defines[i].name), tested->defines[i].value};
    MachineOptions options =
        finding->status == STATUS_LIMIT ? tested->options : rig->options->machine;
    options.model = rig->options->machine.model;
    options.seed = finding->failing.seed;
    options.threads = 1;
    options.invariants = false;
    return (Counterexample){params, tested->define_count,
                            arena_adopt(arena, script_of(rig->result, finding)), finding->scenario,
                            options};
}

static void conclude(TestResult *result, TestVerdict verdict, Status status, char *message) {
    result->verdict = verdict;
    result->status = status;
    result->problem =
        (Problem){.kind = verdict == TEST_INTERRUPTED ? "interrupted" : "inconclusive",
                  .message = arena_adopt(&result->arena, message)};
}

/* The invariants are on only if the failure needs them. */
static void confirm(Rig *rig, const Finding *finding) {
    TestResult *result = rig->result;
    Counterexample *example = &result->counterexample;
    *example = counterexample_of(rig, finding);
    trial_end(rig);
    result->replay = replay_counterexample(example, &rig->options->program);
    if (result->replay.status != finding->status) {
        replay_free(&result->replay);
        example->options.invariants = true;
        result->replay = replay_counterexample(example, &rig->options->program);
    }
    result->verdict = TEST_FAILED;
    result->status = result->replay.status;
    result->problem = result->replay.problem;
    if (result->status == STATUS_INTERRUPTED)
        conclude(result, TEST_INTERRUPTED, STATUS_INTERRUPTED, xstrdup("interrupted"));
    else if (!result->status)
        conclude(result, TEST_INCONCLUSIVE, STATUS_WRONG,
                 xstrdup("a case failed, but passed when it was run alone; it may have been near "
                         "the memory limit (--max-memory)"));
}

static bool too_few(uint64_t ran, uint64_t skipped) {
    return !ran || ran * MOST_SKIPPED_FOR_ONE < skipped;
}

/* Why there can be no pass, on the heap; or NULL. */
static char *explain_doubt(const TestResult *result, const TestOptions *options,
                           const Finding *finding) {
    uint64_t calls = 0;
    for (size_t i = 0; i < result->op_count; i++) {
        const OpCoverage *op = &result->ops[i];
        calls += op->calls;
        if (op->open && too_few(op->calls - op->open, op->open))
            return xprintf("no pass: hardly any answer of '%s' could be compared, since the "
                           "reference's depend on the seed; check them in a scenario instead",
                           op->name);
        if (options->scenario)
            continue;
        if (!op->calls && !op->skipped)
            return xprintf("no pass: '%s' was never called; %s", op->name,
                           result->cases ? "raise --cases" : "no choice of params could start");
        if (op->skipped && too_few(op->calls - op->empty, op->skipped))
            return xprintf("no pass: nearly all calls of '%s' were skipped (%" PRIu64 " of %" PRIu64
                           "); write a scenario that makes valid inputs, and name it with "
                           "--scenario",
                           op->name, op->skipped, op->skipped + op->calls);
    }
    if (options->scenario && too_few(finding->complete_runs, finding->cut_runs))
        return xprintf("no pass: nearly all runs of the scenario '%s' were refused or cut short "
                       "(%" PRIu64 " of %" PRIu64 ")",
                       options->scenario, finding->cut_runs,
                       finding->cut_runs + finding->complete_runs);
    return calls ? NULL : xprintf("no pass: no call of the scenario '%s' ran", options->scenario);
}

TestResult *test_program(const TestOptions *options) {
    TestResult *result = xcalloc(1, sizeof *result);
    *result = (TestResult){.verdict = TEST_UNUSABLE, .status = STATUS_ERROR};
    Rig rig;
    if (rig_open(&rig, options, result)) {
        Finding finding = search_for_failure(&rig);
        char *doubt = finding.status ? NULL : explain_doubt(result, options, &finding);
        result->verdict = TEST_PASSED;
        result->status = STATUS_DONE;
        if (finding.status == STATUS_INTERRUPTED)
            conclude(result, TEST_INTERRUPTED, STATUS_INTERRUPTED, xstrdup("interrupted"));
        else if (finding.status)
            confirm(&rig, &finding);
        else if (doubt)
            conclude(result, TEST_INCONCLUSIVE, STATUS_WRONG, doubt);
        case_free(&finding.failing);
    }
    rig_close(&rig);
    return result;
}

void test_result_free(TestResult *result) {
    replay_free(&result->replay);
    free(result->sizes);
    free(result->files);
    arena_free(&result->arena);
    free(result);
}

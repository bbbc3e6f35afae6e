#include "vm/test/search.h"

#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/bound.h"
#include "vm/test/calls.h"
#include "vm/test/scenario.h"
#include "vm/test/shrink.h"

enum {
    /* A case of the budget may take this much Rig.effort on average, and that again for every so
     * many instructions of the program, up to a limit. */
    CASE_EFFORT = 150000,
    INSTRUCTIONS_FOR_MORE = 2000,
    MOST_EFFORT_FACTOR = 8,
    LEAST_SHRINKING_CASES = 2000,

    LARGEST_SMALL_SIZE = 4,
    LONGEST_SMALL_SCRIPT = 3,
    LONGEST_SCRIPT = 64,
    TRIES_FOR_A_CALL = 12,
    KEPT_STYLES = 8,
    MOST_WEIGHT = 16,
    EXAMPLE_SEEDS = 16,
    SEEDS = 1 << 20,
    ROUNDS_AT_A_PINNED_SIZE = 4,
    LARGEST_OWN_SIZE = 4096,       /* a default up to this is one of the sizes */
    LARGEST_SIZE_WITH_OTHERS = 65, /* other params can make a large size very dear */
    MOST_SHARED_WORDS = 1 << 27,
};

static const Word usual_sizes[] = {
    1,  2,  3,  4,  5,  6,  7,   8,   9,   10,  11,  12,  13,  14,  15,  16,  17,   24,   31,
    32, 33, 48, 63, 64, 65, 100, 127, 128, 129, 255, 256, 257, 511, 512, 513, 1023, 1024, 1025};

typedef struct {
    uint64_t cases, effort;
} Share;

typedef struct {
    Style styles[KEPT_STYLES]; /* of long lists that the op has accepted */
    uint64_t style_count;
    Word weight; /* in the current case */
} Habits;

typedef struct {
    Rig *rig;
    TestResult *result;
    Dice dice;
    Share budget;
    Share end;      /* of the current part, as values of TestResult.cases and Rig.effort */
    Habits *habits; /* by op */
    Word own_size;  /* with nothing varied; 0 if no param is the size */
    bool size_varies;
    Finding finding;
    bool found; /* it need not go on */
} Search;

static bool is_over(const Search *s) {
    return s->found || s->rig->status;
}

static void begin_part(Search *s, Share share) {
    s->end = (Share){s->result->cases + share.cases, s->rig->effort + share.effort};
}

static bool part_goes_on(const Search *s) {
    return !is_over(s) && s->result->cases < s->end.cases && s->rig->effort < s->end.effort;
}

static Share fraction(Share share, uint64_t numerator, uint64_t denominator) {
    return (Share){(share.cases * numerator + denominator - 1) / denominator,
                   share.effort / denominator * numerator};
}

static bool begin_case(Search *s, uint64_t seed) {
    const TestOptions *options = s->rig->options;
    if (options->progress)
        options->progress(options->context, s->result);
    s->result->cases++;
    return trial_begin(s->rig, seed);
}

/* `size` stands in where no param is the size. False if no case can run at the setting. */
static bool move_to(Search *s, Setting setting, Word size) {
    enum { LARGEST_FOR_DICE = 1 << 30 };
    Rig *rig = s->rig;
    bool chosen = memcmp(&setting, &(Setting){0}, sizeof setting) != 0;
    bool usable = rig_set(rig, &setting);
    if (usable && chosen && program_space(rig->judge->program) > MOST_SHARED_WORDS)
        return false;
    if (!usable || !trial_begin(rig, 0)) {
        s->result->unusable_settings++;
        return false;
    }
    const Static *param = param_named(rig->judge->program, s->result->size_name);
    size = param ? param->word : size;
    s->dice.n = size < 1 ? 1 : size > LARGEST_FOR_DICE ? LARGEST_FOR_DICE : size;
    s->dice.constants = rig->constants;
    s->dice.constant_count = rig->constant_count;
    return true;
}

static bool move_to_size(Search *s, Word size) {
    return move_to(s, (Setting){{s->size_varies ? size : 0}}, size);
}

static void note_size(TestResult *result, Word size) {
    size_t at = 0;
    while (at < result->size_count && result->sizes[at] < size)
        at++;
    if (at < result->size_count && result->sizes[at] == size)
        return;
    APPEND(result->sizes, result->size_count, size);
    memmove(result->sizes + at + 1, result->sizes + at,
            (result->size_count - 1 - at) * sizeof size);
    result->sizes[at] = size;
}

/* 0 if the call has no list, and otherwise 1 + the length of its longest. */
static size_t list_measure(const CaseCall *call) {
    size_t most = 0;
    for (int i = 0; i < call->argument_count; i++)
        if (call->arguments[i].kind == VALUE_ARRAY && call->arguments[i].length >= most)
            most = call->arguments[i].length + 1;
    return most;
}

/* Makes the call and counts it. Returns whether it was accepted. */
static bool offer(Search *s, const CaseCall *call) {
    OpCoverage *op = &s->result->ops[call->op];
    if (!trial_call(s->rig, call)) {
        op->skipped++;
        return false;
    }
    op->calls++;
    op->empty += list_measure(call) == 1;
    op->largest = s->dice.n > op->largest ? s->dice.n : op->largest;
    note_size(s->result, s->dice.n);
    return true;
}

/* The ops without parameters follow, since they are the ones that compute and show a result. */
static void try_small_script(Search *s, Word size, int length, uint64_t number) {
    Rig *rig = s->rig;
    uint64_t calls = (uint64_t)count_small_calls(rig, size);
    bool going = begin_case(s, (uint64_t)roll_dice(&s->dice, SEEDS));
    for (int i = 0; i < length && going; i++, number /= calls) {
        CaseCall call = small_call(rig, size, number % calls);
        going = offer(s, &call) && !is_over(s);
        case_call_free(&call);
    }
    for (size_t op = 0; going && rig->judge->has_state && op < s->result->op_count; op++) {
        if (!rig->judge->ops[op]->parameter_count)
            offer(s, &(CaseCall){.op = op});
        going = !is_over(s);
    }
}

/* Tries all scripts of that many small calls, if the part has room for them. */
static bool exhaust(Search *s, Word size, int length) {
    Figure scripts = 1;
    for (int i = 0; i < length; i++)
        scripts *= count_small_calls(s->rig, size);
    if (scripts > (Figure)(s->end.cases - s->result->cases))
        return false;
    uint64_t number = 0;
    for (; number < (uint64_t)scripts && part_goes_on(s); number++)
        try_small_script(s, size, length, number);
    return number == (uint64_t)scripts;
}

static void try_small_cases(Search *s) {
    begin_part(s, (Share){s->budget.cases * 2 / 5, s->budget.effort / 8});
    bool has_state = false;
    for (int length = 1; length <= (has_state ? LONGEST_SMALL_SCRIPT : 1); length++) {
        for (Word size = 1; size <= LARGEST_SMALL_SIZE && part_goes_on(s); size++) {
            if (!move_to_size(s, size))
                continue;
            has_state = s->rig->judge->has_state || s->rig->tested.has_state;
            if (!exhaust(s, size, length))
                break;
            s->result->exhausted = length == 1 ? size : s->result->exhausted;
        }
    }
}

static void note_failed_scenario(Search *s, const char *name, Recording *recording) {
    bool has_script = borrow_right_answer(s->rig, name, recording);
    if (s->finding.status && !has_script)
        return;
    case_free(&s->finding.failing);
    s->finding.status = recording->status;
    s->finding.scenario = has_script ? NULL : arena_printf(&s->result->arena, "%s", name);
    s->finding.failing = recording->calls;
    recording->calls = (Case){0};
    /* A script that can be shrunk says more than a scenario's name, so the search goes on. */
    s->found = has_script || s->rig->options->scenario;
}

/* With `trusted`, the scenario's own checks count. Calls are made while the effort is below
 * `until`. */
static void try_scenario(Search *s, const Side *side, const char *name, uint64_t seed, bool trusted,
                         uint64_t until) {
    Rig *rig = s->rig;
    uint64_t midway = until > rig->effort ? rig->effort + (until - rig->effort) / 3 : 0;
    Recording recording = record_scenario(rig, side, name, seed, midway);
    bool begun = begin_case(s, seed);
    for (size_t i = 0; begun && i < recording.calls.count && !is_over(s) && rig->effort < until;
         i++)
        offer(s, &recording.calls.calls[i]);
    *(recording.end == SCENARIO_COMPLETE ? &s->finding.complete_runs : &s->finding.cut_runs) += 1;
    if (recording.status == STATUS_INTERRUPTED)
        rig->status = STATUS_INTERRUPTED;
    if (recording.end == SCENARIO_FAILED && trusted && !rig->options->wanted &&
        side == &rig->tested && !is_over(s))
        note_failed_scenario(s, name, &recording);
    case_free(&recording.calls);
}

/* Each scenario gets an equal piece of the share. */
static void try_scenarios(Search *s, Share share, bool trusted) {
    const Side *judge = s->rig->judge;
    const Program *program = judge->program;
    uint64_t count = 0;
    for (size_t i = 0; i < program->routine_count; i++)
        count += program->routines[i]->kind == ROUTINE_SCENARIO;
    for (size_t i = 0; count && i < program->routine_count; i++) {
        if (program->routines[i]->kind != ROUTINE_SCENARIO)
            continue;
        begin_part(s, fraction(share, 1, count));
        for (uint64_t run = 0; run < EXAMPLE_SEEDS && part_goes_on(s); run++)
            try_scenario(s, judge, program->routines[i]->name,
                         trusted ? run : (uint64_t)roll_dice(&s->dice, SEEDS), trusted,
                         s->end.effort);
    }
}

/* A refused call is tried again, often in a style that the op has accepted before. Returns
 * whether one was accepted. */
static bool try_random_call(Search *s, size_t op) {
    Habits *habits = &s->habits[op];
    int tries = s->rig->judge->ops[op]->parameter_count ? TRIES_FOR_A_CALL : 1;
    for (int attempt = 0; attempt < tries; attempt++) {
        Word kept = habits->style_count < KEPT_STYLES ? (Word)habits->style_count : KEPT_STYLES;
        bool again = attempt % 3 == 2 && kept;
        Style style = again ? habits->styles[roll_dice(&s->dice, kept)] : roll_style(&s->dice);
        CaseCall call = roll_call(&s->dice, s->rig, op, style, attempt);
        bool accepted = offer(s, &call);
        if (accepted && !again && (Word)list_measure(&call) > s->dice.n / 2 + 2)
            habits->styles[habits->style_count++ % KEPT_STYLES] = style;
        case_call_free(&call);
        if (accepted || (attempt && s->rig->effort >= s->end.effort))
            return accepted;
    }
    return false;
}

static bool takes_list(const Routine *op) {
    for (int i = 0; i < op->parameter_count; i++)
        if (op->parameters[i].array)
            return true;
    return false;
}

static size_t roll_op(Search *s, bool wants_list) {
    size_t chosen = 0;
    Word total = 0;
    for (size_t op = 0; op < s->result->op_count; op++) {
        enum { FAVOUR = 1000 };
        Word weight = s->habits[op].weight;
        weight *= wants_list && takes_list(s->rig->judge->ops[op]) ? FAVOUR : 1;
        total += weight;
        chosen = roll_dice(&s->dice, total) < weight ? op : chosen;
    }
    return chosen;
}

/* A script either follows the order in which the ops are declared, or begins by loading a list and
 * favours some ops, so that a structure can also fill up or run empty. */
static void try_random_case(Search *s) {
    Rig *rig = s->rig;
    Dice *dice = &s->dice;
    size_t ops = s->result->op_count;
    if (!begin_case(s, (uint64_t)roll_dice(dice, SEEDS)) || !ops)
        return;
    if (!rig->judge->has_state && !rig->tested.has_state) {
        try_random_call(s, (size_t)(s->result->cases % ops));
        return;
    }
    for (size_t op = 0; op < ops; op++)
        s->habits[op].weight = (Word)1
                               << 2 * roll_dice(dice, takes_list(rig->judge->ops[op]) ? 2 : 3);
    bool in_order = !roll_dice(dice, 3), loads = roll_dice(dice, 4);
    Word longest = 4 * dice->n < LONGEST_SCRIPT ? 4 * dice->n : LONGEST_SCRIPT;
    size_t length = ops + (size_t)roll_dice(dice, roll_dice(dice, 3) ? (Word)ops + 2 : longest);
    uint64_t start = rig->effort, setup = 0;
    for (size_t i = 0; !is_over(s) && (i < ops || rig->effort < s->end.effort); i++) {
        /* A dear first call is worth more calls after it. */
        setup = i == 1 ? rig->effort - start : setup;
        if (i >= length && (i >= LONGEST_SCRIPT || rig->effort - start > 3 * setup))
            break;
        size_t op = in_order ? i % ops : roll_op(s, loads && i == 0);
        /* An op that refuses everything needs other calls first, as a query needs an insertion. */
        if (!try_random_call(s, op))
            s->habits[op].weight = (s->habits[op].weight + 3) / 4;
        else if (rig->judge->ops[op]->result == VALUE_NONE && !takes_list(rig->judge->ops[op]) &&
                 s->habits[op].weight < MOST_WEIGHT)
            s->habits[op].weight++;
    }
}

/* Returns the effort of the dearest thing that could not have been cut short. */
static uint64_t spend_at_setting(Search *s, Share share) {
    Rig *rig = s->rig;
    const char *name = rig->options->scenario;
    rig->dearest_call = 0;
    if (!name) {
        /* Invariants can cost far more than calls, so with a reference half goes to answers alone.
         */
        bool halves = rig->judge != &rig->tested && !rig->tested.program->error_count &&
                      program_routine(rig->tested.program, ROUTINE_INVARIANT, NULL);
        for (int half = 0; half <= halves && !is_over(s); half++) {
            rig->hurried = half;
            try_scenarios(s, fraction(share, 1, halves ? 8 : 4), false);
            begin_part(s, fraction(share, 3, halves ? 8 : 4));
            while (part_goes_on(s))
                try_random_case(s);
        }
        rig->hurried &= is_over(s);
        return rig->dearest_call;
    }
    const Side *side =
        program_routine(rig->judge->program, ROUTINE_SCENARIO, name) ? rig->judge : &rig->tested;
    begin_part(s, share);
    uint64_t before = rig->effort, runs = 0;
    for (; !side->program->error_count && part_goes_on(s); runs++)
        try_scenario(s, side, name, (uint64_t)roll_dice(&s->dice, SEEDS), true, UINT64_MAX);
    return runs ? (rig->effort - before) / runs : 0;
}

/* Half of the other params take a value from 1 to twice their own, and not far above the size. */
static Setting roll_other_params(Search *s) {
    Setting setting = s->rig->setting;
    for (size_t i = 0; i < s->result->varied_count; i++) {
        Word own = param_named(s->rig->judge->program, s->result->varied[i])->word;
        Word half = own < 0 ? 0 : own <= s->dice.n ? own : s->dice.n + 1;
        if (s->result->varied_count == 1 || roll_dice(&s->dice, 2))
            setting.values[1 + i] = 1 + roll_dice(&s->dice, 2 * half);
    }
    return setting;
}

/* Returns whether a larger size can be afforded. */
static bool spend_at_size(Search *s, Word size, Share share) {
    if (!move_to_size(s, size))
        return true;
    bool others = s->result->varied_count && s->dice.n <= LARGEST_SIZE_WITH_OTHERS;
    uint64_t dearest = spend_at_setting(s, others ? fraction(share, 2, 3) : share);
    if (others && !is_over(s) && move_to(s, roll_other_params(s), size))
        spend_at_setting(s, fraction(share, 1, 3));
    return s->rig->effort < 2 * s->budget.effort &&
           (dearest < s->budget.effort / 64 || dearest < share.effort / 2);
}

static int compare_sizes(const void *a, const void *b) {
    return (int)(*(const Word *)a - *(const Word *)b);
}

/* Fills in the sizes, and returns how many there are. */
static size_t plan_sizes(const Search *s, Word *sizes) {
    size_t count = COUNT_OF(usual_sizes);
    memcpy(sizes, usual_sizes, sizeof usual_sizes);
    if (s->result->size_name && !s->size_varies)
        return ROUNDS_AT_A_PINNED_SIZE;
    if (s->own_size > 0 && s->own_size <= LARGEST_OWN_SIZE &&
        !bsearch(&s->own_size, sizes, count, sizeof *sizes, compare_sizes))
        sizes[count++] = s->own_size;
    qsort(sizes, count, sizeof *sizes, compare_sizes);
    return count;
}

/* Every size gets as many cases, but a large one more effort, with what smaller ones left over. */
static uint64_t weight_of(Word size) {
    return size > 17 ? 4 : 1;
}

static void try_sizes(Search *s) {
    Word sizes[COUNT_OF(usual_sizes) + 1];
    size_t count = plan_sizes(s, sizes);
    uint64_t weights = 0, cases = s->result->cases < s->budget.cases / 2
                                      ? s->budget.cases - s->result->cases
                                      : s->budget.cases / 2 + 1;
    for (size_t i = 0; i < count; i++)
        weights += weight_of(sizes[i]);
    uint64_t least = s->budget.effort / 2 / weights;
    bool affordable = true;
    for (size_t i = 0; i < count && !is_over(s); i++) {
        uint64_t spent = s->rig->effort;
        uint64_t each = spent < s->budget.effort ? (s->budget.effort - spent) / weights : 0;
        Share share = {(cases + count - 1) / count,
                       (each > least ? each : least) * weight_of(sizes[i])};
        weights -= weight_of(sizes[i]);
        /* The size that the program was written for is tried whatever it costs. */
        if (affordable || sizes[i] == s->own_size || (s->result->size_name && !s->size_varies))
            affordable &= spend_at_size(s, sizes[i], share);
    }
}

static Share budget_of(const Rig *rig, uint64_t cases) {
    enum { MOST_CASES = 1 << 30 };
    uint64_t factor = 1 + rig->tested.plain->instruction_count / INSTRUCTIONS_FOR_MORE;
    cases = cases < MOST_CASES ? cases : MOST_CASES;
    return (Share){cases, cases * CASE_EFFORT *
                              (factor < MOST_EFFORT_FACTOR ? factor : MOST_EFFORT_FACTOR)};
}

static void shrink_finding(Search *s) {
    Rig *rig = s->rig;
    uint64_t cases = s->budget.cases;
    case_free(&s->finding.failing);
    s->finding = (Finding){.status = rig->status};
    /* The size is shrunk like any other, even where it was the default. */
    if (s->size_varies && !rig->accepted.setting.values[0] && s->own_size > 0)
        rig->accepted.setting.values[0] = s->own_size;
    if (rig->status != STATUS_INTERRUPTED)
        s->finding.failing = shrink_failure(
            rig,
            budget_of(rig, cases > LEAST_SHRINKING_CASES ? cases : LEAST_SHRINKING_CASES).effort);
}

Finding search_for_failure(Rig *rig) {
    const TestOptions *options = rig->options;
    TestResult *result = rig->result;
    const Static *size = param_named(rig->judge->plain, result->size_name);
    Search s = {rig,
                result,
                {.state = options->machine.seed, .period = 1},
                budget_of(rig, options->cases ? options->cases : DEFAULT_TEST_CASES),
                .habits = xcalloc(result->op_count, sizeof(Habits)),
                .own_size = size ? size->word : 0,
                .size_varies = size && !is_pinned(options, result->size_name)};
    if (!options->scenario) {
        try_small_cases(&s);
        /* An example is written for the program's own params. */
        if (!is_over(&s) && move_to(&s, (Setting){0}, 1))
            try_scenarios(&s, (Share){s.budget.cases, s.budget.effort / 16}, !options->pin_count);
    }
    try_sizes(&s);
    if (rig->status)
        shrink_finding(&s);
    free(s.habits);
    return s.finding;
}

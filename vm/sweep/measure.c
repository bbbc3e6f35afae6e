#include "vm/sweep/measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/bound.h"
#include "compiler/analysis/growth/trial.h"

static void put_bound(JsonWriter *json, Trial *trial, const Routine *routine, Measure measure) {
    Envelope bound = upper_bound(trial, routine, measure).bound;
    json_put_text(json, measure_names[measure],
                  envelope_is_unbounded(bound) ? NULL : envelope_text(above(&trial->upper), bound));
}

/* n grows, and so does the swept param if it is a size too. The others are as in the runs. */
static void put_growth(JsonWriter *json, const Program *program, const char *over) {
    Sizes sizes = program_sizes(program);
    SizeSet growing = 0;
    for (int i = 0; i < sizes.count; i++)
        if (strcmp(sizes.params[i]->name, "n") == 0 || strcmp(sizes.params[i]->name, over) == 0)
            growing |= UINT32_C(1) << i;
    Trial *trial = trial_new(program, &sizes, growing & ~sizes.pinned, FREELY);
    json_open_object(json, "ops");
    for (size_t i = 0; i < program->routine_count; i++) {
        const Routine *routine = program->routines[i];
        if (!routine_is_measured(routine))
            continue;
        json_open_object(json, routine->name);
        put_bound(json, trial, routine, MEASURE_TIME);
        put_bound(json, trial, routine, MEASURE_PROCESSORS);
        json_close(json);
    }
    json_close(json);
    put_bound(json, trial, NULL, MEASURE_SPACE);
    trial_free(trial);
}

void json_put_swept_program(JsonWriter *json, const Program *program, const char *over, Model model,
                            bool measured) {
    json_open_object(json, NULL);
    json_put_text(json, "path", program->sources[0]->path);
    json_put_text(json, "digest", program_digest(program).text);
    json_put_text(json, "model", model_names[model]);
    json_open_object(json, "params");
    /* A param that follows others is settled by them and by the text. */
    for (size_t i = 0; i < program->param_count; i++) {
        const Static *param = program->params[i];
        if (!param->args[0] && strcmp(param->name, over) != 0)
            json_put_word(json, param->name, param->word);
    }
    json_close(json);
    json_put_bool(json, "measured", measured);
    put_growth(json, program, over);
    json_close(json);
}

static bool note_call(void *tallies, Machine *machine, const Call *call) {
    (void)machine;
    tally_add((Tally *)tallies + call->routine->id, &call->cost);
    return true;
}

static void put_op(JsonWriter *json, const Routine *routine, const Tally *tally) {
    Bound bound = routine_bound(routine);
    const Figure figures[FIGURE_COUNT] = {
        [FIGURE_CALLS] = (Figure)tally->calls,
        [FIGURE_TIME] = tally->most[TALLY_TIME],
        [FIGURE_TIME_BOUND] = bound.time,
        [FIGURE_PROCESSORS] = tally->most[TALLY_PROCESSORS],
        [FIGURE_PROCESSORS_BOUND] = bound.processors,
        [FIGURE_ACTIVE] = tally->most[TALLY_ACTIVE],
        [FIGURE_OPERATIONS] = tally->most[TALLY_OPERATIONS],
        [FIGURE_WORK] = tally->most[TALLY_WORK],
        [FIGURE_MEAN_TIME] = roundl(tally_mean(tally, TALLY_TIME)),
        [FIGURE_MEAN_OPERATIONS] = roundl(tally_mean(tally, TALLY_OPERATIONS)),
    };
    json_open_object(json, routine->name);
    for (int i = 0; i < FIGURE_COUNT; i++)
        json_put_figure(json, sweep_figures[i].key, figures[i]);
    json_close(json);
}

Tally *measure_run(Machine *machine, const Program *program, const Routine *scenario) {
    Tally *tallies = xcalloc(program->routine_count, sizeof *tallies);
    machine_observe(machine, (Observer){tallies, .end = note_call});
    if (machine_start(machine) && machine_run_scenario(machine, scenario))
        return tallies;
    free(tallies);
    return NULL;
}

void json_put_measures(JsonWriter *json, const Program *program, const Tally *tallies) {
    json_put_figure(json, "space", program_space(program));
    json_open_object(json, "ops");
    for (size_t i = 0; i < program->routine_count; i++)
        if (tallies[i].calls)
            put_op(json, program->routines[i], &tallies[i]);
    json_close(json);
}

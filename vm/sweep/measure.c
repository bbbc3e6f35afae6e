#include "vm/sweep/measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/bound.h"
#include "compiler/analysis/growth/derive.h"

static void put_order(JsonWriter *json, const char *key, const Derived *derived) {
    char *text = order_text(&derived->upper.order, ABOVE);
    json_put_text(json, key, derived->upper.order.unbounded ? NULL : text);
    free(text);
}

static void put_growth(JsonWriter *json, const Program *program) {
    Arena arena = {0};
    Estimator estimator = estimator_new(program, POLYLOG_SOME, &arena);
    json_open_object(json, "ops");
    for (size_t i = 0; i < program->routine_count; i++) {
        if (!routine_is_measured(program->routines[i]))
            continue;
        RoutineGrowth growth = derive_routine(&estimator, program->routines[i]);
        json_open_object(json, program->routines[i]->name);
        put_order(json, "time", &growth.time);
        put_order(json, "processors", &growth.processors);
        json_close(json);
    }
    json_close(json);
    Derived space = derive_space(&estimator, program);
    put_order(json, "space", &space);
    arena_free(&arena);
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
    put_growth(json, program);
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

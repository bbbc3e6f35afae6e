#include "vm/sweep/measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/bound.h"
#include "compiler/growth/derive.h"
#include "vm/engine/tally.h"

static json_t *json_order(const Order *order) {
    char *text = order_text(order, ABOVE);
    json_t *json = order->unbounded ? json_null() : json_string(text);
    free(text);
    return json;
}

json_t *describe_swept_program(const Program *program, const char *over, Model model,
                               bool measured) {
    json_t *params = json_object(), *ops = json_object();
    /* A param that follows others is settled by them and by the text. */
    for (size_t i = 0; i < program->param_count; i++) {
        const Static *param = program->params[i];
        if (!param->args[0] && strcmp(param->name, over) != 0)
            json_object_set_new(params, param->name, json_integer(param->word));
    }
    Arena arena = {0};
    Estimator estimator = estimator_new(program, POLYLOG_SOME, &arena);
    for (size_t i = 0; i < program->routine_count; i++) {
        if (!routine_is_measured(program->routines[i]))
            continue;
        RoutineGrowth growth = derive_routine(&estimator, program->routines[i]);
        json_object_set_new(ops, program->routines[i]->name,
                            json_pack("{so so}", "time", json_order(&growth.time.upper.order),
                                      "processors", json_order(&growth.processors.upper.order)));
    }
    Derived space = derive_space(&estimator, program);
    arena_free(&arena);
    return json_pack("{so so ss so sb so so}", "path", json_text(program->sources[0]->path),
                     "digest", program_digest(program), "model", model_names[model], "params",
                     params, "measured", measured, "ops", ops, "space",
                     json_order(&space.upper.order));
}

static bool note_call(void *tallies, Machine *machine, const Call *call) {
    (void)machine;
    tally_add((Tally *)tallies + call->routine->id, &call->cost);
    return true;
}

static json_t *json_op(const Tally *tally, Bound bound) {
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
    json_t *op = json_object();
    for (int i = 0; i < FIGURE_COUNT; i++)
        json_object_set_new(op, sweep_figures[i].key, json_figure(figures[i]));
    return op;
}

bool measure_run(Machine *machine, const Program *program, const Routine *scenario, json_t *row) {
    Tally *tallies = xcalloc(program->routine_count, sizeof *tallies);
    machine_observe(machine, (Observer){tallies, .end = note_call});
    bool completed = machine_start(machine) && machine_run_scenario(machine, scenario);
    json_t *ops = json_object();
    for (size_t i = 0; i < program->routine_count; i++)
        if (tallies[i].calls)
            json_object_set_new(ops, program->routines[i]->name,
                                json_op(&tallies[i], routine_bound(program->routines[i])));
    json_object_set_new(row, "space", json_figure(program_space(program)));
    json_object_set_new(row, "ops", ops);
    free(tallies);
    return completed;
}

#include "vm/sweep/plan.h"

#include <stdlib.h>

#include "vm/report/output.h"
#include "vm/sweep/measure.h"

static bool choose_scenario(Sweep *sweep, const Program *program) {
    const char *name = sweep->scenario;
    const Routine *scenario = program_routine(program, ROUTINE_SCENARIO, name ? name : "sweep");
    if (!scenario && !name)
        scenario = program_routine(program, ROUTINE_SCENARIO, NULL);
    if (scenario) {
        sweep->scenario = arena_printf(&sweep->arena, "%s", scenario->name);
        return true;
    }
    char *message = program_explain_missing(program, ROUTINE_SCENARIO, name ? name : "sweep");
    report_error("usage", (Place){0}, "%s", message);
    free(message);
    return false;
}

static void print_header(FILE *out, const Sweep *sweep, const Program *const *programs) {
    JsonWriter json = json_begin_line(out);
    json_put_word(&json, "version", sweep->trials > 1 ? TRIALS_VERSION : SWEEP_VERSION);
    json_put_text(&json, "over", sweep->over.name);
    json_put_text(&json, "scenario", sweep->scenario);
    json_put_count(&json, "seed", sweep->options[0].seed);
    if (sweep->trials > 1)
        json_put_count(&json, "trials", sweep->trials);
    json_put_words(&json, "values", sweep->over.items, sweep->over.count);
    json_open_list(&json, "programs");
    for (size_t i = 0; i < MOST_PROGRAMS && programs[i]; i++)
        json_put_swept_program(&json, programs[i], sweep->over.name, sweep->options[i].model,
                               program_routine(programs[i], ROUTINE_SCENARIO, sweep->scenario));
    json_end_line(&json);
}

bool sweep_begin(Sweep *sweep, const Program *const programs[MOST_PROGRAMS]) {
    if (!choose_scenario(sweep, programs[0]))
        return false;
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    print_header(out, sweep, programs);
    close_text(out);
    sweep->results = (Results){.header = json_loads(text, 0, NULL), .rows = json_array()};
    free(text);
    if (!sweep->results.header)
        out_of_memory();
    return true;
}

void sweep_free(Sweep *sweep) {
    free(sweep->over.name);
    results_free(&sweep->results);
    arena_free(&sweep->arena);
}

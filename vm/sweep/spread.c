#include "vm/sweep/spread.h"

#include <math.h>

const char *const spread_names[SPREAD_COUNT] = {"min", "mean", "deviation", "max"};
const char *const spread_measures[SPREAD_MEASURES] = {"time", "operations"};

static void merge_tally(Tally *all, const Tally *part) {
    for (int i = 0; i < TALLY_COUNT; i++) {
        all->least[i] = all->calls ? fminl(all->least[i], part->least[i]) : part->least[i];
        all->most[i] = fmaxl(all->most[i], part->most[i]);
        all->total[i] += part->total[i];
    }
    all->calls += part->calls;
}

/* Welford's method, since a difference of two sums of squares would lose a small spread. */
void spread_add(Spread *spread, Tally *all, const Tally *trial) {
    if (!trial->calls)
        return;
    merge_tally(all, trial);
    const Figure figures[] = {trial->most[TALLY_TIME], trial->most[TALLY_OPERATIONS]};
    spread->trials++;
    for (int i = 0; i < SPREAD_MEASURES; i++) {
        Figure x = figures[i], distance = x - spread->of[i].mean;
        spread->of[i].least = spread->trials > 1 ? fminl(spread->of[i].least, x) : x;
        spread->of[i].most = fmaxl(spread->of[i].most, x);
        spread->of[i].mean += distance / (Figure)spread->trials;
        spread->of[i].squares += distance * (x - spread->of[i].mean);
    }
}

static void put_spread(JsonWriter *json, const char *op, const Spread *spread) {
    json_open_object(json, op);
    for (int i = 0; i < SPREAD_MEASURES; i++) {
        Figure variance = spread->of[i].squares / fmaxl((Figure)spread->trials - 1, 1);
        json_open_object(json, spread_measures[i]);
        json_put_figure(json, spread_names[SPREAD_MIN], spread->of[i].least);
        json_put_real(json, spread_names[SPREAD_MEAN], spread->of[i].mean);
        json_put_real(json, spread_names[SPREAD_DEVIATION], sqrtl(variance));
        json_put_figure(json, spread_names[SPREAD_MAX], spread->of[i].most);
        json_close(json);
    }
    json_close(json);
}

void json_put_spreads(JsonWriter *json, const Program *program, const Spread *spreads) {
    json_open_object(json, "spread");
    for (size_t i = 0; i < program->routine_count; i++)
        if (spreads[i].trials)
            put_spread(json, program->routines[i]->name, &spreads[i]);
    json_close(json);
}

Figure spread_figure(const json_t *row, const char *op, int measure, int statistic) {
    const json_t *spread = json_object_get(json_object_get(row, "spread"), op);
    const json_t *figure =
        json_object_get(json_object_get(spread, spread_measures[measure]), spread_names[statistic]);
    return json_is_number(figure) ? json_number_value(figure) : NAN;
}

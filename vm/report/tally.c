#include "vm/report/tally.h"

#include <inttypes.h>
#include <math.h>

const char *const tally_names[TALLY_COUNT] = {"time",       "processors", "active",   "work",
                                              "operations", "scratch",    "scheduled"};

void tally_add(Tally *tally, const Cost *cost) {
    const Figure figures[TALLY_COUNT] = {
        (Figure)cost->time,       cost->processors,      (Figure)cost->active,   cost_work(cost),
        (Figure)cost->operations, (Figure)cost->scratch, (Figure)cost->scheduled};
    for (int i = 0; i < TALLY_COUNT; i++) {
        tally->least[i] = tally->calls ? fminl(tally->least[i], figures[i]) : figures[i];
        tally->most[i] = fmaxl(tally->most[i], figures[i]);
        tally->total[i] += figures[i];
    }
    tally->calls++;
}

Figure tally_mean(const Tally *tally, int figure) {
    return tally->calls ? tally->total[figure] / (Figure)tally->calls : 0;
}

void json_put_tally(JsonWriter *json, const char *key, const Tally *tally) {
    json_open_object(json, key);
    json_put_count(json, "calls", tally->calls);
    for (int i = 0; i < TALLY_COUNT; i++) {
        if (i == TALLY_SCHEDULED && tally->most[i] == 0)
            continue;
        json_open_object(json, tally_names[i]);
        json_put_figure(json, "min", tally->least[i]);
        json_put_real(json, "mean", tally_mean(tally, i));
        json_put_figure(json, "max", tally->most[i]);
        json_close(json);
    }
    json_close(json);
}

#define TALLY_ROW "%-*s %7s %9s %9s %9s %15s %10s %15s\n"

void print_tally_heading(FILE *out, int name_width) {
    fprintf(out, TALLY_ROW, name_width, "op", "calls", "min time", "mean time", "max time",
            "max processors", "max active", "mean operations");
}

void print_tally(FILE *out, const char *name, int name_width, const Tally *tally) {
    fprintf(
        out, TALLY_ROW, name_width, name, figure_text((Figure)tally->calls).text,
        figure_text(tally->least[TALLY_TIME]).text, figure_text(tally_mean(tally, TALLY_TIME)).text,
        figure_text(tally->most[TALLY_TIME]).text, figure_text(tally->most[TALLY_PROCESSORS]).text,
        figure_text(tally->most[TALLY_ACTIVE]).text,
        figure_text(tally_mean(tally, TALLY_OPERATIONS)).text);
}

/* The figures of a sweep: what the header says of a program, and the row of one run. */
#ifndef PRAM_SWEEP_MEASURE_H
#define PRAM_SWEEP_MEASURE_H

#include "vm/report/tally.h"
#include "vm/sweep/results.h"

/* The program's entry in the header: its digest, its fixed params and its derived bounds. */
void json_put_swept_program(JsonWriter *json, const Program *program, const char *over, Model model,
                            bool measured);

/* Starts the machine and runs the scenario. Returns a heap array with a tally for each routine; or
 * NULL, and machine_failure() says why. */
Tally *measure_run(Machine *machine, const Program *program, const Routine *scenario);

/* The members "space" and "ops" of the run's row. */
void json_put_measures(JsonWriter *json, const Program *program, const Tally *tallies);

#endif

/* The figures of a sweep: what the header says of a program, and the row of one run. */
#ifndef PRAM_SWEEP_MEASURE_H
#define PRAM_SWEEP_MEASURE_H

#include "vm/sweep/results.h"

/* The program's entry in the header: its digest, its fixed params and its derived bounds. */
json_t *describe_swept_program(const Program *program, const char *over, Model model,
                               bool measured);

/* Starts the machine and runs the scenario. Adds "space" and "ops" to the row; or returns false,
 * and machine_failure() says why. */
bool measure_run(Machine *machine, const Program *program, const Routine *scenario, json_t *row);

#endif

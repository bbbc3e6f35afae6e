/* The verdicts on safety as text and as JSON. */
#ifndef PRAM_SAFETY_EXPLAIN_H
#define PRAM_SAFETY_EXPLAIN_H

#include "vm/report/findings.h"
#include "vm/safety/safety.h"

/* For the table of `verify`. They last as long as `safety`. */
Row *safety_rows(Safety *safety, const Program *program, size_t *count);

/* For each op that is not proved, its counterexample or its open lines. Then what is assumed.
 * `folders` are those of -I. */
void print_safety(FILE *out, const Safety *safety, const SafetyOptions *options,
                  const char *const *folders);

/* The count of each verdict, and what a proof says. */
void print_safety_summary(FILE *out, const Safety *safety, const SafetyOptions *options);

/* One line for each op. */
void print_json_safety(FILE *out, const Safety *safety, const SafetyOptions *options);

#endif

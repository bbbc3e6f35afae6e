/* The verdicts on safety as text and as JSON. */
#ifndef PRAM_SAFETY_EXPLAIN_H
#define PRAM_SAFETY_EXPLAIN_H

#include "vm/safety/safety.h"

/* "12 of 14 checks", in the arena. */
const char *safety_tally(Arena *arena, const OpSafety *op);

/* For each op that is not proved, its counterexample or its open lines. Then what is assumed.
 * `folders` are those of -I. */
void print_safety(FILE *out, const Safety *safety, const SafetyOptions *options,
                  const char *const *folders);

/* One line for each op. */
void print_json_safety(FILE *out, const Safety *safety, const SafetyOptions *options);

#endif

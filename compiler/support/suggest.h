/* "Did you mean": offer every known name, then ask for the hint. */
#ifndef PRAM_SUGGEST_H
#define PRAM_SUGGEST_H

#include <stddef.h>

enum { SUGGEST_LONGEST = 64 };

typedef struct {
    const char *typed;
    size_t distance;                 /* that a better name has to beat */
    char hint[SUGGEST_LONGEST + 24]; /* "; did you mean 'x'?", or empty */
} Suggestion;

Suggestion suggestion_for(const char *typed);
void suggestion_offer(Suggestion *suggestion, const char *name);

#endif

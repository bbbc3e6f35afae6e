/* Advice for people who bring the habits of another language. Each gives NULL if it has none. */
#ifndef PRAM_HABITS_H
#define PRAM_HABITS_H

#include "compiler/source.h"

/* A whole message for the line at `place`, which does not parse. */
const char *advice_for_line(Place place);

/* What to write instead of a name that means nothing here. */
const char *advice_for_name(const char *name);

#endif

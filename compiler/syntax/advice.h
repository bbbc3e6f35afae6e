/* Advice for people who bring the habits of another language. It is NULL where there is none. */
#ifndef PRAM_ADVICE_H
#define PRAM_ADVICE_H

#include "compiler/program/source.h"

/* A whole message for the line at `place`, which does not parse. */
const char *advice_for_line(Place place);

/* What to write instead of a name that means nothing here. */
const char *advice_for_name(const char *name);

typedef enum { MEANT_NOTHING, MEANT_PAR, MEANT_PROC, MEANT_END } Meant;

/* Our keyword for the word that starts this line, such as `for`, unless that is just a name. */
Meant keyword_meant(const char *line);

#endif

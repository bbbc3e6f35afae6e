/* One line of a script: `op arguments => expected`. */
#ifndef PRAM_LINE_H
#define PRAM_LINE_H

#include "vm/engine/machine.h"

typedef struct {
    Call call;      /* ready for machine_call(); its routine is NULL on a blank line */
    Value expected; /* VALUE_NONE if the line gives none */
    Place expected_place;
    char *error; /* if not NULL, the line is wrong at error_place */
    Place error_place;
    bool over_limit; /* the error is that a file does not fit in the memory limit */
} ScriptLine;

/* Parses the line that starts at `text`, which is at `place`. Files named with @ are found beside
 * the source's path, and must fit in the budget, if one is given. The result is always freed with
 * script_line_free(). */
ScriptLine parse_script_line(const Program *program, const char *text, Place place, Budget *budget);
void script_line_free(ScriptLine *line);

#endif

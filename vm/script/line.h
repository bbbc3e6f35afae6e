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
} ScriptLine;

/* Parses the line that starts at `text`, which is at `place`. Files named with @ are found beside
 * the source's path. The result is always freed with script_line_free(). */
ScriptLine parse_script_line(const Program *program, const char *text, Place place);
void script_line_free(ScriptLine *line);

#endif

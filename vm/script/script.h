/* Reading a script (.ops) line by line. */
#ifndef PRAM_SCRIPT_H
#define PRAM_SCRIPT_H

#include "vm/script/line.h"

typedef struct Script Script;

/* "-" is standard input, which is read only as far as it is needed. NULL, with a heap message in
 * `*error`, if the file cannot be read. */
Script *script_open(const char *path, char **error);

/* Copies `text`, which need not be decoded yet. */
Script *script_from_text(const char *name, const char *text);

void script_close(Script *script);

/* Gives the next line that has a call or an error; false at the end. Its places are valid until
 * the next call. */
bool script_next(Script *script, const Program *program, Budget *budget, ScriptLine *line);

/* How much has been read, from 0 to 1; negative if that is unknown. */
double script_progress(const Script *script);

#endif

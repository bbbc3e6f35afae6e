/* Collecting compile errors. */
#ifndef PRAM_ERRORS_H
#define PRAM_ERRORS_H

#include "compiler/program/program.h"

#define TOO_MUCH_TO_COMPILE "compiling this takes more memory than the limit of %d MiB"

/* Adds an error, unless its place has one already (inlining meets a line many times) or there are
 * MAX_ERRORS. */
void add_error_list(Program *program, Place place, const Site *site, const char *format,
                    va_list args) PRINTF_LIKE(4, 0);

/* Puts the errors in the order of their files and lines. */
void sort_errors(Program *program);

#endif

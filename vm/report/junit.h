/* A report in JUnit's XML format, which CI servers and grading tools read. Every function takes
 * NULL for "no report", and then does nothing. */
#ifndef PRAM_JUNIT_H
#define PRAM_JUNIT_H

#include "vm/report/describe.h"

typedef struct Junit Junit;

/* NULL, after reporting it, if the file cannot be written. Both texts must outlive the report. */
Junit *junit_open(const char *path, const char *suite);

/* A test that has run. `problem` is NULL if it passed. */
void junit_add(Junit *junit, const char *name, const Problem *problem);
/* More text for the next test that has a problem. It is copied. */
void junit_attach(Junit *junit, const char *text);
void junit_skip(Junit *junit, const char *name);

/* Writes the file, and returns `status` unless that fails. A command that failed before its first
 * test gets one, named "start", with the errors that it has reported. */
Status junit_close(Junit *junit, Status status);

#endif

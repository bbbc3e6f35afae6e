/* Traces as a test sees them: plain JSON, read without the project's own reader. */
#ifndef PRAM_TEST_RECORDS_H
#define PRAM_TEST_RECORDS_H

#include "tests/support/shell.h"

/* The lists of records last until the test ends. */
json_t *parse_records(const char *text);
json_t *read_records(const char *path);
json_t *of_type(const json_t *records, const char *type);

json_t *last_of(const json_t *list);
bool has_type(const json_t *record, const char *type);

/* Each fails the test if the member is missing. */
Word number_at(const json_t *object, const char *key);
const char *string_at(const json_t *object, const char *key);

/* One member of each record as compact JSON, joined by spaces: `1 2 3`. */
const char *column_of(const json_t *records, const char *key);

/* A line of sh that must end with that exit code. */
#define RUN(status, ...) expect_exit((status), shell(__VA_ARGS__))
Outcome expect_exit(int status, Outcome outcome);

/* Writes sums.pram, whose scenario calls load (5 steps), double (9 steps) twice, and total. */
void write_sums_program(void);

#endif

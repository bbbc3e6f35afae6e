/* JSON that Jansson has read, for the readers of traces and of sweep results. */
#ifndef PRAM_PARSED_H
#define PRAM_PARSED_H

#include <jansson.h>

#include "vm/report/json.h"

/* Writes it out again; NULL gives null. */
void json_put_parsed(JsonWriter *json, const char *key, const json_t *value);

/* The same for each member of an object, except the one named `skipped`, if that is given. */
void json_put_members(JsonWriter *json, json_t *object, const char *skipped);

/* A member that is a string; "" if it is not. */
const char *text_at(const json_t *object, const char *key);
/* A member that is an integer; 0 if it is not. */
Word word_at(const json_t *object, const char *key);

#endif

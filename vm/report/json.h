/* Writing JSON Lines as a stream, so that no list is ever held a second time.
 *
 *     JsonWriter json = json_begin_line(stdout);
 *     json_put_text(&json, "op", "insert");
 *     json_open_list(&json, "args");
 *     json_put_word(&json, NULL, 3);
 *     json_end_line(&json);
 *
 * prints {"op":"insert","args":[3]}. Inside a list the key is NULL. A failed write shows in
 * ferror(). */
#ifndef PRAM_JSON_H
#define PRAM_JSON_H

#include "compiler/program/program.h"

typedef struct {
    FILE *out;
    size_t longest_text; /* if not zero, longer texts are cut to so many bytes and end in "..." */
    uint64_t lists;      /* a bit for each open level, the innermost lowest: whether it is a list */
    int depth;
    bool filled; /* the innermost level has a member */
} JsonWriter;

/* Opens the object that the line is. */
JsonWriter json_begin_line(FILE *out);
/* Closes all that is open, and ends the line. */
void json_end_line(JsonWriter *json);

void json_open_object(JsonWriter *json, const char *key);
void json_open_list(JsonWriter *json, const char *key);
void json_close(JsonWriter *json);

/* Begins a member whose value the caller prints to the stream that is returned. */
FILE *json_member(JsonWriter *json, const char *key);

/* Any bytes, with U+FFFD for what is not UTF-8; NULL gives null. */
void json_put_text(JsonWriter *json, const char *key, const char *text);
/* The same for a piece of a text, which is never cut. */
void json_put_piece(JsonWriter *json, const char *key, const char *text, size_t bytes);
void json_put_null(JsonWriter *json, const char *key);
void json_put_bool(JsonWriter *json, const char *key, bool value);
void json_put_word(JsonWriter *json, const char *key, Word value);
void json_put_count(JsonWriter *json, const char *key, uint64_t value);
void json_put_words(JsonWriter *json, const char *key, const Word *words, size_t count);
/* Always with a point or an exponent. */
void json_put_real(JsonWriter *json, const char *key, Figure value);
/* An integer if it fits in a word, otherwise a real; null if it is not finite. */
void json_put_figure(JsonWriter *json, const char *key, Figure figure);

#endif

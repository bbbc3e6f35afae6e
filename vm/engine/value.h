/* What ops take and return. */
#ifndef PRAM_VALUE_H
#define PRAM_VALUE_H

#include "compiler/program/program.h"

typedef struct {
    ValueKind kind;
    Word word;
    Word *words; /* on the heap */
    size_t length;
} Value;

Value word_value(Word word);
/* Copies the words. */
Value array_value(const Word *words, size_t length);
bool values_equal(const Value *a, const Value *b);
void value_free(Value *value);

/* A heap string as a script would write the value, with a list cut to about `width` characters.
 * A list of printable characters is shown as text if `as_text` is set. */
char *value_text(const Value *value, size_t width, bool as_text);

#endif

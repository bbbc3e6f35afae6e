#include "vm/engine/value.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

Value word_value(Word word) {
    return (Value){.kind = VALUE_WORD, .word = word};
}

Value array_value(const Word *words, size_t length) {
    Value value = {VALUE_ARRAY, 0, xrealloc(NULL, length, sizeof *words), length};
    if (length)
        memcpy(value.words, words, length * sizeof *words);
    return value;
}

bool values_equal(const Value *a, const Value *b) {
    return a->kind == b->kind && a->word == b->word && a->length == b->length &&
           (!a->length || memcmp(a->words, b->words, a->length * sizeof(Word)) == 0);
}

void value_free(Value *value) {
    free(value->words);
    *value = (Value){0};
}

static bool looks_like_text(const Value *value, size_t width) {
    for (size_t i = 0; i < value->length && i < width; i++)
        if ((value->words[i] < ' ' && value->words[i] != '\n') || value->words[i] > '~')
            return false;
    return value->length > 0;
}

char *value_text(const Value *value, size_t width, bool as_text) {
    if (value->kind != VALUE_ARRAY)
        return value->kind == VALUE_WORD ? xprintf("%" PRId64, value->word) : xstrdup("nothing");
    as_text = as_text && looks_like_text(value, width);
    char *text;
    size_t bytes, shown = 0;
    FILE *out = open_text(&text, &bytes);
    for (size_t used = (size_t)fprintf(out, as_text ? "\"" : "[");
         shown < value->length && used < width; shown++) {
        Word word = value->words[shown];
        if (!as_text)
            used += (size_t)fprintf(out, "%s%" PRId64, shown ? ", " : "", word);
        else if (word == '\n' || word == '"' || word == '\\')
            used += (size_t)fprintf(out, "\\%c", word == '\n' ? 'n' : (char)word);
        else
            used += (size_t)fprintf(out, "%c", (char)word);
    }
    fputs(shown == value->length ? "" : as_text ? "..." : ", ...", out);
    fputc(as_text ? '"' : ']', out);
    close_text(out);
    return text;
}

#include "vm/report/json.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/text.h"

static void print_escaped(FILE *out, const char *text, size_t bytes) {
    static const char special[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    for (const char *end = text + bytes; text < end;) {
        int32_t code = utf8_next(&text);
        const char *found = code > 0 && code < 0x80 ? strchr(special, code) : NULL;
        char encoded[5];
        if (found)
            fprintf(out, "\\%c", letters[found - special]);
        else if (code >= 0 && code < ' ')
            fprintf(out, "\\u%04X", (unsigned)code);
        else
            fwrite(encoded, 1, utf8_encode(code, encoded), out);
    }
}

static void print_string(FILE *out, const char *text, size_t bytes, const char *ending) {
    fputc('"', out);
    print_escaped(out, text, bytes);
    fputs(ending, out);
    fputc('"', out);
}

FILE *json_member(JsonWriter *json, const char *key) {
    if (json->filled)
        fputc(',', json->out);
    json->filled = true;
    if (key) {
        print_string(json->out, key, strlen(key), "");
        fputc(':', json->out);
    }
    return json->out;
}

static void open_level(JsonWriter *json, const char *key, bool is_list) {
    fputc(is_list ? '[' : '{', json_member(json, key));
    json->lists = json->lists << 1 | is_list;
    json->depth++;
    json->filled = false;
}

void json_open_object(JsonWriter *json, const char *key) {
    open_level(json, key, false);
}

void json_open_list(JsonWriter *json, const char *key) {
    open_level(json, key, true);
}

void json_close(JsonWriter *json) {
    fputc(json->lists & 1 ? ']' : '}', json->out);
    json->lists >>= 1;
    json->depth--;
    json->filled = true;
}

JsonWriter json_begin_line(FILE *out) {
    JsonWriter json = {.out = out};
    json_open_object(&json, NULL);
    return json;
}

void json_end_line(JsonWriter *json) {
    while (json->depth)
        json_close(json);
    fputc('\n', json->out);
}

void json_put_text(JsonWriter *json, const char *key, const char *text) {
    if (!text) {
        json_put_null(json, key);
        return;
    }
    size_t bytes = json->longest_text ? whole_characters(text, json->longest_text) : strlen(text);
    print_string(json_member(json, key), text, bytes, text[bytes] ? "..." : "");
}

void json_put_piece(JsonWriter *json, const char *key, const char *text, size_t bytes) {
    print_string(json_member(json, key), text, bytes, "");
}

void json_put_null(JsonWriter *json, const char *key) {
    fputs("null", json_member(json, key));
}

void json_put_bool(JsonWriter *json, const char *key, bool value) {
    fputs(value ? "true" : "false", json_member(json, key));
}

void json_put_word(JsonWriter *json, const char *key, Word value) {
    fprintf(json_member(json, key), "%" PRId64, value);
}

void json_put_count(JsonWriter *json, const char *key, uint64_t value) {
    fprintf(json_member(json, key), "%" PRIu64, value);
}

void json_put_words(JsonWriter *json, const char *key, const Word *words, size_t count) {
    json_open_list(json, key);
    for (size_t i = 0; i < count; i++)
        json_put_word(json, NULL, words[i]);
    json_close(json);
}

void json_put_real(JsonWriter *json, const char *key, Figure value) {
    char text[32];
    snprintf(text, sizeof text, "%.17g", (double)fminl(value, DBL_MAX));
    const char *exponent = strchr(text, 'e');
    if (exponent)
        fprintf(json_member(json, key), "%.*se%ld", (int)(exponent - text), text,
                strtol(exponent + 1, NULL, 10));
    else
        fprintf(json_member(json, key), "%s%s", text, strchr(text, '.') ? "" : ".0");
}

void json_put_figure(JsonWriter *json, const char *key, Figure figure) {
    if (!isfinite(figure))
        json_put_null(json, key);
    else if (figure < 0x1p63L)
        json_put_word(json, key, (Word)figure);
    else
        json_put_real(json, key, figure);
}

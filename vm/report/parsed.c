#include "vm/report/parsed.h"

#include <string.h>

void json_put_parsed(JsonWriter *json, const char *key, const json_t *value) {
    FILE *out = json_member(json, key);
    if (json_dumpf(value ? value : json_null(), out, JSON_COMPACT | JSON_ENCODE_ANY) &&
        !ferror(out))
        out_of_memory();
}

void json_put_members(JsonWriter *json, json_t *object, const char *skipped) {
    const char *key;
    json_t *value;
    json_object_foreach(object, key, value) {
        if (!skipped || strcmp(key, skipped) != 0)
            json_put_parsed(json, key, value);
    }
}

const char *text_at(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

Word word_at(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

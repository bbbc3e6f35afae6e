#include "vm/trace/format.h"

#include <stdlib.h>
#include <string.h>

#define X(name, spelling) spelling,
const char *const record_names[RECORD_COUNT] = {RECORDS(X)};
#undef X

const char *const level_names[LEVEL_COUNT] = {"ops", "steps", "accesses", "auto"};

TraceLevel level_named(const char *name) {
    TraceLevel level = 0;
    while (level < LEVEL_COUNT && strcmp(name, level_names[level]) != 0)
        level++;
    return level;
}

bool range_holds(Range range, uint64_t number) {
    return number >= range.first && (!range.last || number <= range.last);
}

bool names_hold(Names names, const char *name) {
    for (size_t i = 0; i < names.count; i++)
        if (strcmp(names.items[i], name) == 0)
            return true;
    return !names.count;
}

static json_t *json_names(Names names) {
    json_t *list = names.count ? json_array() : NULL;
    for (size_t i = 0; i < names.count; i++)
        json_array_append_new(list, json_clipped(names.items[i]));
    return list;
}

static json_t *json_range(Range range) {
    if (range.first <= 1 && !range.last)
        return NULL;
    return json_pack("[I o]", (json_int_t)(range.first ? range.first : 1),
                     range.last ? json_integer((json_int_t)range.last) : json_null());
}

json_t *json_filter(const TraceFilter *filter) {
    return json_pack("{so* so* so* so*}", "ops", json_names(filter->ops), "calls",
                     json_range(filter->calls), "steps", json_range(filter->steps), "arrays",
                     json_names(filter->arrays));
}

json_t *json_record(RecordKind kind, json_t *fields) {
    json_t *record = json_pack("{ss}", "type", record_names[kind]);
    if (json_object_update_new(record, fields) != 0)
        out_of_memory();
    return record;
}

size_t whole_characters(const char *text, size_t most) {
    size_t length = strnlen(text, most);
    for (int back = 0; back < 3 && length && (text[length] & 0xC0) == 0x80; back++)
        length--;
    return length;
}

json_t *json_clipped(const char *text) {
    size_t length = whole_characters(text, LONGEST_TEXT);
    if (!text[length])
        return json_text(text);
    char *start = xprintf("%.*s...", (int)length, text);
    json_t *json = json_text(start);
    free(start);
    return json;
}

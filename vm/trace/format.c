#include "vm/trace/format.h"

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

static void put_names(JsonWriter *json, const char *key, Names names) {
    if (!names.count)
        return;
    json_open_list(json, key);
    for (size_t i = 0; i < names.count; i++)
        json_put_text(json, NULL, names.items[i]);
    json_close(json);
}

static void put_range(JsonWriter *json, const char *key, Range range) {
    if (range.first <= 1 && !range.last)
        return;
    json_open_list(json, key);
    json_put_count(json, NULL, range.first ? range.first : 1);
    if (range.last)
        json_put_count(json, NULL, range.last);
    else
        json_put_null(json, NULL);
    json_close(json);
}

void json_put_filter(JsonWriter *json, const char *key, const TraceFilter *filter) {
    json_open_object(json, key);
    put_names(json, "ops", filter->ops);
    put_range(json, "calls", filter->calls);
    put_range(json, "steps", filter->steps);
    put_names(json, "arrays", filter->arrays);
    json_close(json);
}

JsonWriter json_begin_record(FILE *out, RecordKind kind) {
    JsonWriter json = json_begin_line(out);
    json.longest_text = LONGEST_TEXT;
    json_put_text(&json, "type", record_names[kind]);
    return json;
}

void print_cut_record(FILE *out, const char *what, const char *message) {
    JsonWriter json = json_begin_record(out, RECORD_CUT);
    json_put_text(&json, "what", what);
    json_put_text(&json, "message", message);
    json_end_line(&json);
}

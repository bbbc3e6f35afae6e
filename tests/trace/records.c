#include "tests/trace/records.h"

#include <stdlib.h>
#include <string.h>

static json_t *keep(json_t *json) {
    static json_t *kept;
    if (!kept)
        kept = json_array();
    json_array_append_new(kept, json);
    return json;
}

json_t *parse_records(const char *text) {
    return keep(json_lines(text));
}

json_t *read_records(const char *path) {
    return parse_records(RUN(0, "gzip -cdf '%s'", path).out);
}

bool has_type(const json_t *record, const char *type) {
    return strcmp(string_at(record, "type"), type) == 0;
}

json_t *of_type(const json_t *records, const char *type) {
    json_t *chosen = keep(json_array());
    for (size_t i = 0; i < json_array_size(records); i++)
        if (has_type(json_array_get(records, i), type))
            json_array_append(chosen, json_array_get(records, i));
    return chosen;
}

json_t *last_of(const json_t *list) {
    EXPECT(json_array_size(list), "there is no such record");
    return json_array_get(list, json_array_size(list) - 1);
}

Word number_at(const json_t *object, const char *key) {
    EXPECT(json_is_integer(json_object_get(object, key)), "no number \"%s\"", key);
    return json_integer_value(json_object_get(object, key));
}

const char *string_at(const json_t *object, const char *key) {
    EXPECT(json_is_string(json_object_get(object, key)), "no text \"%s\"", key);
    return json_string_value(json_object_get(object, key));
}

const char *column_of(const json_t *records, const char *key) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    for (size_t i = 0; i < json_array_size(records); i++) {
        const json_t *value = json_object_get(json_array_get(records, i), key);
        fputs(value && ftell(out) ? " " : "", out);
        if (value)
            json_dumpf(value, out, JSON_COMPACT | JSON_ENCODE_ANY);
    }
    fclose(out);
    const char *column = format_text("%s", text);
    free(text);
    return column;
}

Outcome expect_exit(int status, Outcome outcome) {
    EXPECT_STATUS(outcome, status);
    return outcome;
}

void write_sums_program(void) {
    write_file("sums.pram", "param n = 4\n"
                            "shared a[n], copy[2][n]\n"
                            "proc twice(x)\n"
                            "  return x + x\n"
                            "end\n"
                            "op load(xs[n])\n"
                            "  require len(xs) == n\n"
                            "  par i < n\n"
                            "    a[i] = xs[i]\n"
                            "  end\n"
                            "end\n"
                            "op double()\n"
                            "  par i < n\n"
                            "    copy[1][i] = a[i]\n"
                            "    if i > 0\n"
                            "      a[i] = twice(twice(a[i]))\n"
                            "    end\n"
                            "  end\n"
                            "end\n"
                            "op total()\n"
                            "  return a[0] + a[3]\n"
                            "end\n"
                            "view cells\n"
                            "  par i < n\n"
                            "    var x = a[i]\n"
                            "    emit \"a\", i, i + 1, \"{x}\", i\n"
                            "  end\n"
                            "end\n"
                            "scenario example\n"
                            "  load([3, 1, 4, 2])\n"
                            "  double()\n"
                            "  double()\n"
                            "  assert total() == 35\n"
                            "end\n");
}

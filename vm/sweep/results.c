#include "vm/sweep/results.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/text.h"

enum { MAX_RESULTS_BYTES = 256 << 20 };

#define X(name, key, heading, in_table) {key, heading, in_table},
const FigureInfo sweep_figures[FIGURE_COUNT] = {SWEEP_FIGURES(X)};
#undef X

Figure figure_from(const json_t *json) {
    if (json_is_integer(json))
        return (Figure)json_integer_value(json);
    return json_is_real(json) ? json_real_value(json) : json_is_null(json) ? INFINITY : NAN;
}

/* FNV-1a, with the closing NUL so that texts cannot run into each other. */
static uint64_t hash_text(uint64_t hash, const char *text) {
    do
        hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
    while (*text++);
    return hash;
}

static const uint64_t HASH_START = UINT64_C(0xcbf29ce484222325);

static Digest digest_of(uint64_t hash) {
    Digest digest;
    snprintf(digest.text, sizeof digest.text, "%016" PRIx64, hash);
    return digest;
}

Digest program_digest(const Program *program) {
    uint64_t hash = HASH_START;
    for (size_t i = 0; i < program->source_count; i++)
        hash = hash_text(hash, program->sources[i]->text);
    return digest_of(hash);
}

Word results_trials(const Results *results) {
    return word_at(results->header, "trials");
}

size_t results_program_count(const Results *results) {
    return json_array_size(json_object_get(results->header, "programs"));
}

json_t *results_program(const Results *results, size_t program) {
    return json_array_get(json_object_get(results->header, "programs"), program);
}

/* What two headers must share, under the names that a message uses. Paths and values may differ. */
static json_t *essentials(json_t *header) {
    json_t *digests = json_array(), *params = json_array(), *models = json_array(), *program;
    size_t i;
    json_array_foreach(json_object_get(header, "programs"), i, program) {
        json_array_append(digests, json_object_get(program, "digest"));
        json_array_append(params, json_object_get(program, "params"));
        json_array_append(models, json_object_get(program, "model"));
    }
    return json_pack("{so sO sO sO so so sO*}", "program text", digests, "swept param",
                     json_object_get(header, "over"), "scenario",
                     json_object_get(header, "scenario"), "seed", json_object_get(header, "seed"),
                     "params", params, "model", models, "trials",
                     json_object_get(header, "trials"));
}

Digest results_identity(const Results *results) {
    json_t *shared = essentials(results->header);
    char *text = json_dumps(shared, JSON_COMPACT | JSON_SORT_KEYS);
    Digest identity = digest_of(hash_text(HASH_START, text));
    free(text);
    json_decref(shared);
    return identity;
}

static Word trials_of(const json_t *header) {
    return json_object_get(header, "trials") ? word_at(header, "trials") : 1;
}

static char *explain_difference(json_t *header, json_t *other) {
    json_t *wanted = essentials(header), *found = essentials(other), *value;
    const char *key;
    char *message = NULL;
    json_object_set_new(wanted, "trials", json_integer(trials_of(header)));
    json_object_set_new(found, "trials", json_integer(trials_of(other)));
    json_object_foreach(wanted, key, value) {
        if (message || json_equal(value, json_object_get(found, key)))
            continue;
        char *ours = json_dumps(value, JSON_ENCODE_ANY);
        char *theirs = json_dumps(json_object_get(found, key), JSON_ENCODE_ANY);
        message =
            xprintf("these results are of another sweep: they differ in the %s, %s against %s", key,
                    theirs, ours);
        free(ours);
        free(theirs);
    }
    json_decref(wanted);
    json_decref(found);
    return message;
}

/* Names of ops become names of files, so a file of results cannot be taken at its word. */
static bool is_name(const char *text) {
    size_t length = strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");
    return length && !text[length];
}

static bool has_named_ops(json_t *owner) {
    json_t *ops = json_object_get(owner, "ops"), *op;
    const char *name;
    json_object_foreach(ops, name, op) {
        if (!is_name(name) || !json_is_object(op))
            return false;
    }
    return json_is_object(ops);
}

static bool is_header(json_t *header) {
    json_t *programs = json_object_get(header, "programs"), *item;
    json_t *values = json_object_get(header, "values");
    bool good = is_name(text_at(header, "over")) && is_name(text_at(header, "scenario")) &&
                json_is_integer(json_object_get(header, "seed")) && json_is_array(values) &&
                json_array_size(programs) >= 1 && json_array_size(programs) <= MOST_PROGRAMS;
    size_t i;
    json_array_foreach(values, i, item) {
        good &= json_is_integer(item);
    }
    json_array_foreach(programs, i, item) {
        good &= *text_at(item, "path") && *text_at(item, "digest") && *text_at(item, "model") &&
                json_is_object(json_object_get(item, "params")) && has_named_ops(item);
    }
    return good;
}

static void add_value(json_t *values, json_t *value) {
    size_t at = json_array_size(values);
    while (at > 0 && json_integer_value(json_array_get(values, at - 1)) > json_integer_value(value))
        at--;
    if (at == 0 || !json_equal(json_array_get(values, at - 1), value))
        json_array_insert(values, at, value);
}

static char *add_header(Results *results, json_t *header) {
    if (!json_is_integer(json_object_get(header, "version")))
        return xstrdup("this header has no whole number as its version");
    Word version = word_at(header, "version");
    if (version < SWEEP_VERSION || version > TRIALS_VERSION)
        return xprintf("these results have version %" PRId64
                       ", but this pram-vm reads versions %d to %d",
                       version, SWEEP_VERSION, TRIALS_VERSION);
    if (version == TRIALS_VERSION ? trials_of(header) < 2
                                  : json_object_get(header, "trials") != NULL)
        return xprintf("these results have version %" PRId64 ", which does not fit their trials",
                       version);
    if (!is_header(header))
        return xstrdup("this header is damaged");
    if (!results->header) {
        results->header = json_deep_copy(header);
        results->rows = json_array();
        return NULL;
    }
    char *difference = explain_difference(results->header, header);
    json_t *values = json_object_get(header, "values");
    for (size_t i = 0; !difference && i < json_array_size(values); i++)
        add_value(json_object_get(results->header, "values"), json_array_get(values, i));
    return difference;
}

static bool is_row(const Results *results, json_t *row) {
    bool good = json_is_integer(json_object_get(row, "program")) &&
                (uint64_t)word_at(row, "program") < results_program_count(results) &&
                json_is_integer(json_object_get(row, "value")) &&
                figure_from(json_object_get(row, "space")) >= 0 && has_named_ops(row);
    const char *name;
    json_t *op;
    json_object_foreach(json_object_get(row, "ops"), name, op) {
        for (int i = 0; i < FIGURE_COUNT; i++)
            good &= figure_from(json_object_get(op, sweep_figures[i].key)) >= 0;
        for (int i = 0; results_trials(results) && i < SPREAD_MEASURES * SPREAD_COUNT; i++)
            good &= spread_figure(row, name, i / SPREAD_COUNT, i % SPREAD_COUNT) >= 0;
    }
    return good;
}

/* The place of the first row that does not come before that of this program and value. */
static size_t row_index(const Results *results, Word program, Word value) {
    size_t low = 0, high = json_array_size(results->rows);
    while (low < high) {
        size_t middle = (low + high) / 2;
        json_t *row = json_array_get(results->rows, middle);
        Word owner = word_at(row, "program");
        if (owner < program || (owner == program && word_at(row, "value") < value))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

json_t *results_row(const Results *results, size_t program, Word value) {
    json_t *row = json_array_get(results->rows, row_index(results, (Word)program, value));
    return word_at(row, "program") == (Word)program && word_at(row, "value") == value ? row : NULL;
}

static char *add_row(Results *results, json_t *row) {
    if (!is_row(results, row))
        return xstrdup("this row is damaged");
    Word program = word_at(row, "program"), value = word_at(row, "value");
    json_t *twin = results_row(results, (size_t)program, value);
    if (twin && !json_equal(twin, row))
        return xprintf("an earlier row for %s = %" PRId64 " has other figures",
                       text_at(results->header, "over"), value);
    if (!twin)
        json_array_insert(results->rows, row_index(results, program, value), row);
    return NULL;
}

static char *add_comparison(Results *results, json_t *line) {
    if (!has_named_ops(json_object_get(line, "comparison")) || results_program_count(results) < 2)
        return xstrdup("this comparison is damaged");
    if (!results->comparison)
        results->comparison = json_incref(line);
    return NULL;
}

char *results_add(Results *results, json_t *line) {
    if (json_object_get(line, "sweep"))
        return add_header(results, json_object_get(line, "sweep"));
    if (json_object_get(line, "error")) /* what --json printed for a run that failed */
        return NULL;
    if (!results->header)
        return xstrdup("expected the header of a sweep's results, as --out or --json writes it");
    if (strcmp(results_identity(results).text, text_at(line, "of")) != 0)
        return xstrdup("this line is of another sweep than the header above it");
    return json_object_get(line, "comparison") ? add_comparison(results, line)
                                               : add_row(results, line);
}

static char *add_text(Results *results, const char *text, size_t length, bool has_header) {
    if (strspn(text, " \t") >= length)
        return NULL;
    json_error_t error;
    json_t *line = json_loadb(text, length, 0, &error);
    if (!line)
        return !text[length] && has_header
                   ? NULL
                   : xprintf("expected a sweep's results as JSON Lines: %s", error.text);
    char *message = results_add(results, line);
    json_decref(line);
    return message;
}

char *results_read(Results *results, const char *path, int *line) {
    char *error = NULL, *text = text_read_file(path, MAX_RESULTS_BYTES, &error);
    *line = 0;
    for (const char *at = text; at && *at && !error;) {
        size_t length = strcspn(at, "\n");
        error = add_text(results, at, length, ++*line > 1);
        at += length + (at[length] != '\0');
    }
    free(text);
    return error;
}

static size_t dump_flags(bool ascii) {
    return JSON_COMPACT | (ascii ? JSON_ENSURE_ASCII : 0);
}

bool print_result_line(FILE *out, const json_t *line, bool ascii) {
    return json_dumpf(line, out, dump_flags(ascii)) == 0 && fputc('\n', out) != EOF;
}

bool print_results(FILE *out, const Results *results, bool ascii) {
    JsonWriter json = json_begin_line(out);
    bool written = json_dumpf(results->header, json_member(&json, "sweep"), dump_flags(ascii)) == 0;
    json_end_line(&json);
    for (size_t i = 0; written && i < json_array_size(results->rows); i++)
        written = print_result_line(out, json_array_get(results->rows, i), ascii);
    return written && (!results->comparison || print_result_line(out, results->comparison, ascii));
}

size_t results_missing(const Results *results) {
    size_t missing = 0, i;
    json_t *value;
    for (size_t program = 0; program < results_program_count(results); program++) {
        if (!json_is_true(json_object_get(results_program(results, program), "measured")))
            continue;
        json_array_foreach(json_object_get(results->header, "values"), i, value) {
            missing += !results_row(results, program, json_integer_value(value));
        }
    }
    return missing;
}

void results_free(Results *results) {
    json_decref(results->header);
    json_decref(results->rows);
    json_decref(results->comparison);
}

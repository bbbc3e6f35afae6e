#include "vm/debug/values.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "compiler/support/text.h"
#include "vm/engine/inspect.h"

enum { SHORTEST_RUN = 4 };

/* The word `where` outside any name, or NULL. A variable of that name can stand first. */
static const char *find_where(const char *text) {
    const char *where = strstr(text, " where");
    while (where && !strchr(" (", where[strlen(" where")]))
        where = strstr(where + 1, " where");
    return where;
}

char *query_parse(Query *query, const char *text) {
    *query = (Query){.letter = 'd'};
    if (*text == '/') {
        if (!text[1] || !strchr("dxc", text[1]) || !strchr(" ", text[2]))
            return xstrdup("the formats are /d (decimal), /x (hex) and /c (characters)");
        query->letter = text[1];
        text += 2 + strspn(text + 2, " ");
    }
    const char *where = find_where(text);
    char *value = xprintf("%.*s", (int)(where ? (size_t)(where - text) : strlen(text)), text);
    char *error = NULL;
    query->value = expression_parse(value, &error);
    free(value);
    if (where && !error)
        query->filter = expression_parse(where + strlen(" where"), &error);
    if (error)
        query_free(query);
    return error;
}

void query_free(Query *query) {
    expression_free(query->value);
    expression_free(query->filter);
    *query = (Query){0};
}

/* Between calls no processor is active, but shared memory can still be seen. */
static size_t lane_count(const Viewpoint *at) {
    size_t lanes = inspect_lanes(at->machine);
    return lanes ? lanes : 1;
}

bool find_processor(const Expression *condition, Viewpoint *at, char **error) {
    for (; at->lane < lane_count(at) && condition; at->lane++) {
        Datum holds = evaluate_word(condition, at);
        if (holds.misspelt && !*error)
            *error = xstrdup(holds.problem);
        if (holds.misspelt || holds.word)
            return !holds.misspelt;
    }
    return at->lane < lane_count(at);
}

static void print_character(FILE *out, Word code, char quote) {
    char encoded[5];
    bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (code == '\n' || code == '\t' || code == '\\' || code == quote)
        fprintf(out, "\\%c", code == '\n' ? 'n' : code == '\t' ? 't' : (char)code);
    else if (code < ' ' || (code > '~' && code < 0xA0) || code > MAX_CODE_POINT || is_surrogate)
        fprintf(out, "\\{%" PRId64 "}", code);
    else
        fwrite(encoded, 1, utf8_encode(code, encoded), out);
}

static void print_word(FILE *out, Word word, char letter) {
    if (letter == 'x')
        fprintf(out, "0x%" PRIx64, (uint64_t)word);
    else
        fprintf(out, "%" PRId64, word);
    if (letter == 'c') {
        fputs(" '", out);
        print_character(out, word, '\'');
        fputc('\'', out);
    }
}

/* On one line. Each word shown, and each empty row, uses up one of format->limit. */
static void print_datum(FILE *out, const Datum *datum, const Viewpoint *at, Format *format) {
    Word length = datum->to - datum->from, shown = 0;
    if (!datum_is_array(datum) || !length)
        format->limit--;
    if (*datum->problem) {
        fprintf(out, "<%s>", datum->problem);
        return;
    }
    if (!datum_is_array(datum)) {
        print_word(out, datum->word, format->letter);
        return;
    }
    bool as_text = format->letter == 'c' && datum->indexed + 1 == datum->array->rank;
    fputc(as_text ? '"' : '[', out);
    for (; shown < length && format->limit; shown++) {
        Datum element = datum_element(*datum, shown, at);
        if (as_text) {
            print_character(out, element.word, '"');
            format->limit--;
        } else {
            fputs(shown ? ", " : "", out);
            print_datum(out, &element, at, format);
        }
    }
    fputs(as_text ? "\"" : "", out);
    if (shown < length)
        fprintf(out, "%s... %" PRId64 " more", as_text ? " " : ", ", length - shown);
    fputs(as_text ? "" : "]", out);
}

static void print_line(FILE *out, const Datum *datum, const Viewpoint *at, Format format) {
    print_datum(out, datum, at, &format);
    fputc('\n', out);
}

/* A table gets a line for each row. */
static void print_whole(FILE *out, const Datum *datum, const Viewpoint *at, Format format) {
    Word rows = datum->to - datum->from, row = 0;
    if (!datum->array || datum->array->rank - datum->indexed < 2 || !rows) {
        fputc(' ', out);
        print_line(out, datum, at, format);
        return;
    }
    fputc('\n', out);
    for (; row < rows && (size_t)row < format.limit; row++) {
        Datum element = datum_element(*datum, row, at);
        fprintf(out, "  [%" PRId64 "] = ", row);
        print_line(out, &element, at, format);
    }
    if (row < rows)
        fprintf(out, "  ... %" PRId64 " more rows\n", rows - row);
}

/* What one processor sees. */
typedef struct {
    Datum datum;
    Viewpoint at;
} Sight;

static const Word *first_cell(const Sight *sight) {
    Word indices[MAX_RANK] = {0};
    memcpy(indices, sight->datum.index, (size_t)sight->datum.indexed * sizeof(Word));
    return inspect_cell(sight->at.machine, sight->datum.array, sight->at.lane, indices);
}

/* Equal words, or the very same memory. */
static bool agree(const Sight *a, const Sight *b) {
    const Datum *x = &a->datum, *y = &b->datum;
    if (*x->problem || *y->problem)
        return strcmp(x->problem, y->problem) == 0;
    if (!datum_is_array(x))
        return x->word == y->word;
    return x->array == y->array && x->from == y->from && x->to == y->to &&
           first_cell(a) == first_cell(b);
}

void print_briefly(FILE *out, const Symbol *symbol, Viewpoint at, size_t limit) {
    Format format = {'d', limit};
    Sight first = {evaluate_symbol(symbol, &at), at};
    size_t lanes = symbol->global ? 1 : lane_count(&at);
    for (at.lane = 1; at.lane < lanes; at.lane++)
        if (!agree(&first, &(Sight){evaluate_symbol(symbol, &at), at}))
            break;
    if (at.lane == lanes) {
        print_datum(out, &first.datum, &first.at, &format);
        return;
    }
    for (at.lane = 0; at.lane < lanes && format.limit; at.lane++) {
        Datum datum = evaluate_symbol(symbol, &at);
        fputs(at.lane ? ", " : "{", out);
        print_datum(out, &datum, &at, &format);
    }
    fputs(at.lane < lanes ? ", ...}" : "}", out);
}

/* Moves `at` past the next processor that the query asks about, and gives what that one sees. */
static bool look(const Query *query, Viewpoint *at, Sight *sight, char **error) {
    if (!find_processor(query->filter, at, error))
        return false;
    *sight = (Sight){evaluate(query->value, at), *at};
    if (sight->datum.misspelt && !*error)
        *error = xstrdup(sight->datum.problem);
    at->lane++;
    return !*error;
}

typedef struct {
    Sight first;
    size_t count;
    bool differ;
    Word least, most;
} Survey;

static Survey survey(const Query *query, Viewpoint at, char **error) {
    Survey all = {.least = INT64_MAX, .most = INT64_MIN};
    for (Sight sight; look(query, &at, &sight, error); all.count++) {
        if (!all.count)
            all.first = sight;
        all.differ = all.differ || !agree(&all.first, &sight);
        if (*sight.datum.problem || datum_is_array(&sight.datum))
            continue;
        all.least = arithmetic(OP_MIN, all.least, sight.datum.word);
        all.most = arithmetic(OP_MAX, all.most, sight.datum.word);
    }
    return all;
}

static void print_processor(FILE *out, const Viewpoint *at, const char *before) {
    char *indices = inspect_indices(at->machine, at->lane);
    fprintf(out, "%s%s", before, indices);
    free(indices);
}

/* Counts the processors from `first` on that agree with it, and finds the last of them. */
static size_t measure_run(const Query *query, const Sight *first, Viewpoint *last) {
    Viewpoint at = first->at;
    char *error = NULL;
    size_t length = 0;
    for (Sight sight; look(query, &at, &sight, &error) && agree(first, &sight); length++)
        *last = sight.at;
    free(error);
    return length;
}

/* Where there are too many processors to list, neighbours that agree share a line. */
static void print_each(FILE *out, const Query *query, const Survey *all, Format format) {
    Viewpoint at = all->first.at;
    char *error = NULL;
    size_t shown = 0;
    Sight sight;
    for (size_t lines = 0; lines < format.limit && look(query, &at, &sight, &error); lines++) {
        Viewpoint last = sight.at;
        size_t run = all->count > format.limit ? measure_run(query, &sight, &last) : 1;
        print_processor(out, &sight.at, "  ");
        if (run >= SHORTEST_RUN) {
            print_processor(out, &last, " to ");
            fprintf(out, " (%zu processors)", run);
            at.lane = last.lane + 1;
        }
        shown += run >= SHORTEST_RUN ? run : 1;
        fputs(": ", out);
        print_line(out, &sight.datum, &sight.at, format);
    }
    free(error);
    if (shown == all->count)
        return;
    fprintf(out, "  ... %zu more", all->count - shown);
    if (all->least <= all->most)
        fprintf(out, "; of all, the least is %" PRId64 " and the largest %" PRId64, all->least,
                all->most);
    fputc('\n', out);
}

char *print_query(FILE *out, const Query *query, Viewpoint at, size_t limit) {
    char *error = NULL;
    Survey all = survey(query, at, &error);
    if (error)
        return error;
    if (*all.first.datum.problem && !all.differ)
        return xstrdup(all.first.datum.problem);
    Format format = {query->letter, limit};
    const char *text = expression_text(query->value);
    bool forked = lane_count(&at) > 1;
    if (!all.count) {
        fputs("The condition holds for no active processor.\n", out);
    } else if (all.differ || (query->filter && forked)) {
        fprintf(out, "%s, on %zu processor%s:\n", text, all.count, all.count == 1 ? "" : "s");
        print_each(out, query, &all, format);
    } else {
        fprintf(out, "%s =", text);
        print_whole(out, &all.first.datum, &all.first.at, format);
    }
    return NULL;
}

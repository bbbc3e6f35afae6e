#include "vm/script/line.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "compiler/support/literal.h"
#include "compiler/support/text.h"
#include "vm/script/data.h"

typedef struct {
    const char *start, *at;
    Place place; /* of `start` */
    ScriptLine *line;
    Budget *budget;
} Cursor;

static Place place_of(const Cursor *cursor, const char *at) {
    Place place = cursor->place;
    place.column += (int)utf8_count(cursor->start, (size_t)(at - cursor->start));
    return place;
}

/* Takes over the message, and returns false. */
static bool refuse(Cursor *cursor, const char *at, char *message) {
    cursor->line->error = message;
    cursor->line->error_place = place_of(cursor, at);
    return false;
}

static char peek(Cursor *cursor) {
    cursor->at += strspn(cursor->at, " \t");
    return *cursor->at;
}

static bool at_end(Cursor *cursor) {
    return strchr("\n#", peek(cursor));
}

static bool accept(Cursor *cursor, const char *token) {
    peek(cursor);
    bool found = strncmp(cursor->at, token, strlen(token)) == 0;
    cursor->at += found ? strlen(token) : 0;
    return found;
}

static bool refuse_here(Cursor *cursor, const char *expected) {
    if (at_end(cursor))
        return refuse(cursor, cursor->at, xprintf("expected %s, but the line ends", expected));
    const char *at = cursor->at;
    char *what = explain_character(utf8_next(&at));
    refuse(cursor, cursor->at, xprintf("expected %s: %s", expected, what));
    free(what);
    return false;
}

static bool check_scan(Cursor *cursor, const char *problem) {
    return !problem || refuse(cursor, cursor->at, xstrdup(problem));
}

static bool parse_word(Cursor *cursor, Word *word, const char *expected) {
    if (peek(cursor) == '\'')
        return check_scan(cursor, scan_character(&cursor->at, word));
    bool negative = *cursor->at == '-';
    cursor->at += negative || *cursor->at == '+';
    if (!isdigit((unsigned char)*cursor->at))
        return refuse_here(cursor, expected);
    if (!check_scan(cursor, scan_integer(&cursor->at, negative, word)))
        return false;
    return (*cursor->at != '-' && *cursor->at != '+') ||
           refuse(cursor, cursor->at, xstrdup("a script has no arithmetic; write the number"));
}

static bool parse_list(Cursor *cursor, Value *list) {
    while (!accept(cursor, "]")) {
        Word word = 0;
        if (!parse_word(cursor, &word, "a number or ']'"))
            return false;
        APPEND(list->words, list->length, word);
        accept(cursor, ",");
    }
    return true;
}

/* A file's name, bare or in quotes, on the heap; NULL after an error. */
static char *parse_path(Cursor *cursor) {
    bool quoted = *cursor->at == '"';
    const char *start = cursor->at + quoted;
    size_t length = strcspn(start, quoted ? "\"\n" : " \t\n,)");
    if (!length || (quoted && start[length] != '"')) {
        refuse(cursor, cursor->at, xstrdup("expected the name of a file, as in @\"my data.txt\""));
        return NULL;
    }
    cursor->at = start + length + quoted;
    char *name = xprintf("%.*s", (int)length, start);
    char *path = path_beside(cursor->place.source->path, name);
    free(name);
    return path;
}

/* Whether the bare name at the cursor, prefix and all, is that of a file. */
static bool names_file(const Cursor *cursor) {
    Cursor ahead = *cursor;
    char *path = parse_path(&ahead);
    bool found = path && access(path, F_OK) == 0;
    free(path);
    return found;
}

/* Scripts from before a prefix came can name a text file such as "edges:a", and keep their meaning.
 */
static DataFormat parse_prefix(Cursor *cursor) {
    peek(cursor);
    for (DataFormat format = DATA_FASTA; format < DATA_FORMATS; format++) {
        const char *prefix = data_prefixes[format];
        if (strncmp(cursor->at, prefix, strlen(prefix)) == 0 &&
            (format <= DATA_NUMBERS || !names_file(cursor))) {
            cursor->at += strlen(prefix);
            return format;
        }
    }
    return DATA_TEXT;
}

/* Adds the prefixes to the error for a name such as "csv:data" that no file has. */
static char *list_prefixes(char *error) {
    for (DataFormat format = DATA_FASTA; format < DATA_FORMATS; format++) {
        char *longer = xprintf("%s%s@%s", error, format == DATA_FASTA ? "; the formats are " : ", ",
                               data_prefixes[format]);
        free(error);
        error = longer;
    }
    return error;
}

static bool parse_file(Cursor *cursor, Value *list) {
    const char *start = cursor->at - 1;
    DataFormat format = parse_prefix(cursor);
    bool mistyped = format == DATA_TEXT && cursor->at[strcspn(cursor->at, ":./\", )\t\n")] == ':' &&
                    !names_file(cursor);
    char *path = parse_path(cursor);
    if (!path)
        return false;
    DataFile file = {path, format,
                     .room = cursor->budget ? budget_measure(cursor->budget) : UINT64_MAX};
    read_data_file(&file);
    *list = file.list;
    cursor->line->over_limit = file.over_limit;
    if (file.warning && !file.error)
        print_message(stderr, place_of(cursor, start), "warning", file.warning,
                      wants_colour(stderr));
    free(file.warning);
    free(path);
    return !file.error || refuse(cursor, start, mistyped ? list_prefixes(file.error) : file.error);
}

static bool parse_value(Cursor *cursor, Value *value) {
    *value = (Value){.kind = VALUE_ARRAY};
    if (accept(cursor, "["))
        return parse_list(cursor, value);
    if (accept(cursor, "@"))
        return parse_file(cursor, value);
    if (*cursor->at == '"')
        return check_scan(cursor, scan_string(&cursor->at, &value->words, &value->length));
    value->kind = VALUE_WORD;
    return parse_word(cursor, &value->word, "a number, 'c', \"text\", [a, list] or @file");
}

static const char *kind_name(ValueKind kind) {
    return kind == VALUE_ARRAY ? "a list" : kind == VALUE_WORD ? "one word" : "nothing";
}

static bool refuse_count(Cursor *cursor, const Routine *op, const char *problem) {
    char *message;
    size_t length;
    FILE *out = open_text(&message, &length);
    fprintf(out, "%s; the call is: %s", problem, op->name);
    for (int i = 0; i < op->parameter_count; i++)
        fprintf(out, op->parameters[i].array ? " [%s]" : " %s", op->parameters[i].name);
    close_text(out);
    return refuse(cursor, cursor->at, message);
}

static bool arguments_end(Cursor *cursor) {
    return at_end(cursor) || *cursor->at == ')' || *cursor->at == '=';
}

/* Brackets and commas are allowed, since that is how a program writes a call. */
static bool parse_arguments(Cursor *cursor, const Routine *op, Value *arguments) {
    bool bracketed = accept(cursor, "(");
    for (int i = 0; i < op->parameter_count; i++) {
        if (i > 0)
            accept(cursor, ",");
        if (arguments_end(cursor))
            return refuse_count(cursor, op, "an argument is missing");
        const char *start = cursor->at;
        const Parameter *parameter = &op->parameters[i];
        ValueKind wanted = parameter->array ? VALUE_ARRAY : VALUE_WORD;
        if (!parse_value(cursor, &arguments[i]))
            return false;
        if (arguments[i].kind != wanted)
            return refuse(cursor, start,
                          xprintf("'%s' takes %s for '%s', not %s", op->name, kind_name(wanted),
                                  parameter->name, kind_name(arguments[i].kind)));
    }
    if (!arguments_end(cursor) && (unsigned char)*cursor->at < 0x80)
        return refuse_count(cursor, op, "too many arguments");
    return !bracketed || accept(cursor, ")") || refuse_here(cursor, "')'");
}

static bool parse_expectation(Cursor *cursor, const Routine *op) {
    ScriptLine *line = cursor->line;
    if (at_end(cursor))
        return true;
    if (!accept(cursor, "=>"))
        return refuse_here(cursor, "'=>' and the expected answer");
    peek(cursor);
    const char *start = cursor->at;
    line->expected_place = place_of(cursor, start);
    if (!parse_value(cursor, &line->expected))
        return false;
    if (line->expected.kind != op->result)
        return refuse(cursor, start,
                      xprintf("'%s' returns %s, not %s", op->name, kind_name(op->result),
                              kind_name(line->expected.kind)));
    return at_end(cursor) || refuse_here(cursor, "the end of the line");
}

ScriptLine parse_script_line(const Program *program, const char *text, Place place,
                             Budget *budget) {
    ScriptLine line = {0};
    Cursor cursor = {text, text, place, &line, budget};
    if (at_end(&cursor))
        return line;
    const char *start = cursor.at;
    while (isalnum((unsigned char)*cursor.at) || *cursor.at == '_')
        cursor.at++;
    if (cursor.at == start) {
        refuse_here(&cursor, "the name of an op");
        return line;
    }
    char *name = xprintf("%.*s", (int)(cursor.at - start), start);
    const Routine *op = program_routine(program, ROUTINE_OP, name);
    if (op) {
        Value *arguments = xcalloc((size_t)op->parameter_count, sizeof *arguments);
        line.call =
            (Call){.routine = op, .arguments = arguments, .place = place_of(&cursor, start)};
        if (parse_arguments(&cursor, op, arguments))
            parse_expectation(&cursor, op);
    } else {
        refuse(&cursor, start, program_explain_missing(program, ROUTINE_OP, name));
    }
    free(name);
    return line;
}

void script_line_free(ScriptLine *line) {
    Value *arguments = (Value *)line->call.arguments;
    for (int i = 0; arguments && i < line->call.routine->parameter_count; i++)
        value_free(&arguments[i]);
    free(arguments);
    value_free(&line->call.result);
    value_free(&line->expected);
    free(line->error);
}

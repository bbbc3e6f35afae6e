/* @edges: and @weights: the graph in an edge list, a Matrix Market file or a DIMACS file. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

#include "vm/script/cells.h"

enum { MOST_FIELDS = 12 }; /* of a line that are looked at */

typedef struct {
    const char *start;
    Cell at[MOST_FIELDS];
    size_t count; /* it may pass MOST_FIELDS */
} Fields;

/* Where a heading puts the parts of an edge, from 1; all are 0 if it does not say. */
typedef struct {
    size_t from, to, weight, count;
} Columns;

typedef struct {
    DataFile *file;
    const char *line;     /* the next one */
    const char *declared; /* the line that gives the two counts, or NULL in an edge list */
    Word vertices, promised;
    Word edges;
    Word largest; /* vertex, on any line but the first */
    size_t width; /* the fields of each edge */
} Graph;

static void add_field(Fields *fields, const char *start, const char *end) {
    if (fields->count++ < MOST_FIELDS)
        fields->at[fields->count - 1] = (Cell){start, end, fields->count};
}

/* NetworkX ends a line with attributes, such as {} or {'weight': 3, 'colour': 'red'}. */
static void add_attributes(Fields *fields, const char *start) {
    static const char key[] = "'weight':";
    const char *found = memmem(start, strcspn(start, "\n"), key, strlen(key));
    const char *weight = found ? skip_blanks(found + strlen(key)) : NULL;
    if (weight)
        add_field(fields, weight, weight + strcspn(weight, ",}\n"));
}

/* Blanks divide a row that has no commas or semicolons. Empty cells at its end do not count. */
static Fields fields_of(const Row *row) {
    Fields fields = {.start = skip_blanks(row->start)};
    const char *brace = memchr(row->start, '{', (size_t)(row->end - row->start));
    const char *at = fields.start, *end = brace ? brace : row->end;
    size_t filled = 0;
    if (row->punctuated && !brace) {
        for (Cell cell = {0}; filled < row->filled && next_cell(row, &cell);) {
            add_field(&fields, cell.start, cell.end);
            filled += cell.start < cell.end;
        }
        return fields;
    }
    for (; at < end; at = skip_blanks(at)) {
        const char *start = at;
        while (at < end && !strchr(BLANKS, *at))
            at++;
        add_field(&fields, start, at);
    }
    if (brace)
        add_attributes(&fields, brace);
    return fields;
}

/* Skips comments and empty rows; false at the end. */
static bool next_row(Graph *graph, Row *row) {
    while (*graph->line) {
        const char *line = graph->line;
        graph->line = next_line(line);
        *row = row_at(line);
        if (row->filled && *skip_blanks(line) != '%')
            return true;
    }
    return false;
}

static bool says(Cell field, const char *word) {
    size_t quotes = *field.start == '"', length = strlen(word);
    return (size_t)(field.end - field.start) == length + 2 * quotes &&
           strncasecmp(field.start + quotes, word, length) == 0;
}

static char *read_field(const Graph *graph, Cell field, Word *word) {
    const char *at = field.start;
    char *problem = read_whole(graph->file, field, &at, word);
    if (problem || at >= field.end)
        return problem;
    return problem_at(graph->file, field.start, "'%.*s' in column %zu is not one number",
                      shown_length(field), field.start, field.column);
}

static char *read_vertex(Graph *graph, Cell field, Word *vertex) {
    DataFile *file = graph->file;
    if (isalpha((unsigned char)field.start[*field.start == '"']))
        return problem_at(file, field.start, "'%.*s' is not a vertex; vertices are whole numbers",
                          shown_length(field), field.start);
    if (field.column > 1 && field.start[-1] == ',' && *field.start == '0' &&
        field.end == field.start + 3)
        return problem_at(
            file, field.start - 1,
            "this comma may be a thousands separator; write whole numbers without one");
    char *problem = read_field(graph, field, vertex);
    if (problem)
        return problem;
    if (!graph->declared && *vertex < 0)
        return problem_at(file, field.start, "a vertex cannot be negative");
    if (graph->declared && (*vertex < 1 || *vertex > graph->vertices))
        return problem_at(file, field.start,
                          "%" PRId64 " is not a vertex; this file's go from 1 to %" PRId64, *vertex,
                          graph->vertices);
    *vertex -= graph->declared != NULL;
    graph->largest = graph->edges && *vertex > graph->largest ? *vertex : graph->largest;
    return NULL;
}

/* A weight that is left out may have a fraction. */
static bool is_real(Cell field) {
    size_t quotes = *field.start == '"';
    char *end;
    strtod(field.start + quotes, &end);
    return field.start < field.end && end + quotes == field.end;
}

static char *read_edge(Graph *graph, const Fields *fields, size_t skipped) {
    DataFile *file = graph->file;
    const Cell *field = fields->at + skipped;
    size_t width = fields->count - skipped;
    if (width < 2 || width > 3)
        return problem_at(file, fields->start,
                          "this line has %zu value%s, but an edge is two vertices and perhaps a "
                          "weight; @numbers: reads any list or table",
                          width, width == 1 ? "" : "s");
    if (graph->edges && width != graph->width)
        return problem_at(file, fields->start,
                          "this line has %zu values, but the first edge has %zu; give every edge a "
                          "weight or none, and put '#' before a line of counts",
                          width, graph->width);
    Word from = 0, to = 0, weight = 0;
    char *problem = read_vertex(graph, field[0], &from);
    problem = problem ? problem : read_vertex(graph, field[1], &to);
    if (!problem && width == 3 && (file->format == DATA_WEIGHTS || !is_real(field[2])))
        problem = read_field(graph, field[2], &weight);
    if (!problem && width == 2 && file->format == DATA_WEIGHTS)
        problem = problem_at(file, fields->start, "this edge has no weight");
    add_word(file, file->format == DATA_WEIGHTS ? weight : from);
    if (file->format == DATA_EDGES)
        add_word(file, to);
    graph->width = width;
    graph->edges++;
    return problem;
}

/* Some files begin with the counts of vertices and edges, which look like one more edge. */
static void warn_of_counts(const Graph *graph, const Fields *first) {
    Word words[3] = {0};
    for (size_t i = 0; i < first->count; i++)
        free(read_field(graph, first->at[i], &words[i]));
    if (graph->edges > 1 && words[first->count - 1] == graph->edges - 1 &&
        words[0] >= graph->largest && words[first->count - 2] == words[0])
        graph->file->warning = problem_at(graph->file, first->start,
                                          "this line is read as an edge; if it counts the vertices "
                                          "and edges, put '#' before it");
}

/* The first column whose heading is one of the words, from 1; or 0. */
static size_t column_named(const Fields *names, const char *const *words) {
    for (size_t i = 0; i < names->count && i < MOST_FIELDS; i++)
        for (const char *const *word = words; *word; word++)
            if (says(names->at[i], *word))
                return i + 1;
    return 0;
}

/* Where the heading names both vertices, the columns can have any order. Otherwise it must not
 * speak against the usual one. */
static char *read_heading(const Graph *graph, const Row *heading, Columns *columns) {
    static const char *const sources[] = {"source", "from", "src", "u", NULL},
                             *const targets[] = {"target", "to", "dst", "v", NULL},
                             *const weights[] = {"weight", "cost", "length", "distance", "w", NULL},
                             *const others[] = {"", "id", "index", "edge", NULL};
    Fields names = fields_of(heading);
    *columns = (Columns){column_named(&names, sources), column_named(&names, targets),
                         column_named(&names, weights), names.count};
    if (columns->from && columns->to) {
        if (!columns->weight && names.count == 3 && columns->from + columns->to == 3)
            columns->weight = 3;
        return NULL;
    }
    size_t odd = columns->weight == 1 || columns->weight == 2 ? columns->weight
                                                              : column_named(&names, others);
    *columns = (Columns){0};
    if (!odd || odd > 2 || (heading->filled == 1 && names.count != 3))
        return NULL;
    return problem_at(graph->file, names.at[odd - 1].start,
                      "by its heading, column %zu holds no vertices; name their columns 'source' "
                      "and 'target'",
                      odd);
}

/* Keeps only the vertices and the weight, in that order. */
static char *choose_fields(const Graph *graph, const Row *row, Columns columns, Fields *fields) {
    bool complete = fields->count >= columns.from && fields->count >= columns.to &&
                    fields->count >= columns.weight;
    if (fields->count != columns.count &&
        !(complete && row->punctuated && fields->count < columns.count &&
          row->cells >= columns.count))
        return problem_at(graph->file, fields->start,
                          "this line has %zu value%s, but the heading has %zu", fields->count,
                          fields->count == 1 ? "" : "s", columns.count);
    Fields all = *fields;
    fields->at[0] = all.at[columns.from - 1];
    fields->at[1] = all.at[columns.to - 1];
    fields->at[2] = columns.weight ? all.at[columns.weight - 1] : (Cell){0};
    fields->count = columns.weight ? 3 : 2;
    return NULL;
}

static char *parse_edge_list(Graph *graph) {
    Row row, heading = {0};
    Columns columns = {0};
    Fields first = {0};
    char *problem = NULL;
    while (!problem && next_row(graph, &row)) {
        if (!graph->edges && take_heading(&heading, &row)) {
            problem = read_heading(graph, &heading, &columns);
            continue;
        }
        Fields fields = fields_of(&row);
        if (!graph->edges)
            first = fields;
        problem = columns.count ? choose_fields(graph, &row, columns, &fields) : NULL;
        problem = problem ? problem : read_edge(graph, &fields, 0);
    }
    if (!problem && !graph->edges)
        return xprintf("%s holds no edge; write [] for an empty list", graph->file->path);
    if (!problem && !heading.filled)
        warn_of_counts(graph, &first);
    return problem;
}

static char *read_counts(Graph *graph, Cell vertices, Cell edges) {
    graph->declared = edges.start;
    char *problem = read_field(graph, vertices, &graph->vertices);
    return problem ? problem : read_field(graph, edges, &graph->promised);
}

static char *parse_matrix_market(Graph *graph, const char *banner) {
    DataFile *file = graph->file;
    Row row = row_at(banner);
    Fields fields = fields_of(&row);
    if (fields.count < 4 || !says(fields.at[2], "coordinate") || says(fields.at[3], "complex"))
        return problem_at(
            file, banner,
            "only a Matrix Market file of the kind 'matrix coordinate', with pattern, "
            "integer or real entries, is a graph");
    fields = next_row(graph, &row) ? fields_of(&row) : (Fields){.start = graph->line};
    if (fields.count != 3)
        return problem_at(file, fields.start, "expected the counts of rows, columns and entries");
    Word columns = 0;
    char *problem = read_counts(graph, fields.at[0], fields.at[2]);
    problem = problem ? problem : read_field(graph, fields.at[1], &columns);
    if (!problem && columns != graph->vertices)
        return problem_at(file, fields.start,
                          "the matrix is not square, so its rows and columns are not the vertices "
                          "of one graph");
    while (!problem && next_row(graph, &row)) {
        fields = fields_of(&row);
        problem = read_edge(graph, &fields, 0);
    }
    return problem;
}

/* Edges are marked by 'e' or 'a', or not at all; 'n' says something of a vertex. */
static char *parse_dimacs(Graph *graph) {
    char *problem = NULL;
    for (Row row; !problem && next_row(graph, &row);) {
        Fields fields = fields_of(&row);
        if (!fields.count || *fields.start == 'c' || says(fields.at[0], "n"))
            continue;
        if (graph->declared)
            problem = read_edge(graph, &fields, says(fields.at[0], "e") || says(fields.at[0], "a"));
        else if (fields.count != 4 || says(fields.at[1], "cnf"))
            problem = problem_at(graph->file, fields.start,
                                 "this DIMACS file is no graph; expected 'p edge VERTICES EDGES'");
        else
            problem = read_counts(graph, fields.at[2], fields.at[3]);
    }
    return problem;
}

char *parse_edges(DataFile *file) {
    Graph graph = {.file = file, .line = file->text};
    const char *banner = matrix_market_banner(file->text);
    char *problem = banner                  ? parse_matrix_market(&graph, banner)
                    : is_dimacs(file->text) ? parse_dimacs(&graph)
                                            : parse_edge_list(&graph);
    if (problem || !graph.declared || graph.edges == graph.promised)
        return problem;
    return problem_at(file, graph.declared,
                      "the count of edges is %" PRId64 " here, but the file holds %" PRId64,
                      graph.promised, graph.edges);
}

#include "vm/report/findings.h"

#include <string.h>

#include "compiler/support/text.h"
#include "vm/report/describe.h"
#include "vm/report/json.h"
#include "vm/report/output.h"

static const char TRUST[] =
    "Taken on trust:\n"
    "  - Caps, conflicts and answers are checked only on the runs that are made. A call that\n"
    "    would pass a cap stops with a fault, and the bounds speak of calls that complete.\n"
    "    'verify --safety' tries to prove that no call has a conflict or a fault.\n"
    "  - Words count as unbounded integers, and each instruction as one step.\n"
    "  - A fork is one step, however many children it has. Under erew that can broadcast one\n"
    "    bit for free, and so a word in a constant number of steps.\n";

static const char WORK_OR_OPERATIONS[] =
    "this bound does hold for operations, which is what most textbooks call work: 'operations' "
    "counts the instructions that are executed, while 'work' is time times processors, idle or not";

static const char *or_unbounded(const char *bound) {
    return bound ? bound : "unbounded";
}

static const char *joined(Arena *arena, const char *first, const char *joint, const char *second) {
    return arena_printf(arena, "%s%s%s", first, *first && *second ? joint : "", second);
}

/* The names of the params with that role, and the values of those that are fixed. */
static const char *params_in(Arena *arena, const Program *program, const Finding *finding,
                             Role role, const char *joint) {
    char *text;
    size_t length;
    FILE *out = open_text(&text, &length);
    for (size_t i = 0, count = 0; i < program->param_count; i++) {
        if (finding->roles[i] != role)
            continue;
        fprintf(out, "%s%s", count++ ? joint : "", program->params[i]->name);
        if (role == ROLE_FIXED)
            fprintf(out, " = %s", figure_text(program->params[i]->exact).text);
    }
    close_text(out);
    return arena_adopt(arena, text);
}

static const char *remarks(Arena *arena, const Program *program, const Finding *finding) {
    const char *fixed = params_in(arena, program, finding, ROLE_FIXED, ", ");
    const char *tied = params_in(arena, program, finding, ROLE_TIED, " and ");
    const char *text = *fixed ? arena_printf(arena, "with %s fixed", fixed) : "";
    if (*tied)
        text = joined(arena, text, "; ", arena_printf(arena, "with %s held at the default", tied));
    if (finding->routine && finding->routine->is_randomized)
        text = joined(arena, "randomized: the worst case over all draws", "; ", text);
    if (!finding->routine)
        text = joined(arena, arena_printf(arena, "scratch %s", or_unbounded(finding->scratch)),
                      "; ", text);
    return text;
}

static void print_row(FILE *out, const Row *row, const size_t *widths) {
    int last = *row->cells[COLUMNS - 1] ? COLUMNS - 1 : COLUMNS - 2;
    for (int k = 0; k <= last; k++) {
        size_t length = strlen(row->cells[k]);
        text_print(out, row->cells[k], length);
        fprintf(out, "%*s", k < last ? (int)(widths[k] - length + 2) : 0, "");
    }
    fputc('\n', out);
}

static void print_table(FILE *out, Arena *arena, const Program *program, const Findings *findings,
                        const Row *further, size_t further_count) {
    size_t count = 1 + findings->count + further_count, widths[COLUMNS] = {0};
    Row *rows = arena_alloc(arena, count, sizeof *rows);
    rows[0] = (Row){{"op", "measure", "claimed", "derived", "verdict", ""}};
    for (size_t i = 0; i < further_count; i++)
        rows[1 + findings->count + i] = further[i];
    for (size_t i = 1; i <= findings->count; i++) {
        const Finding *finding = &findings->items[i - 1];
        rows[i] =
            (Row){{finding->routine ? finding->routine->name : "-", measure_names[finding->measure],
                   finding->claim ? finding->claim->text : "-", or_unbounded(finding->derived),
                   verdict_names[finding->verdict], remarks(arena, program, finding)}};
    }
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < COLUMNS; k++)
            if (strlen(rows[i].cells[k]) > widths[k])
                widths[k] = strlen(rows[i].cells[k]);
    for (size_t i = 0; i < count; i++)
        print_row(out, &rows[i], widths);
}

static const char *blame_text(Arena *arena, const Blame *blame) {
    const Instr *instr = blame->instr;
    const Array *array = instr ? instr->array : blame->array;
    const char *amount =
        blame->factor ? arena_printf(arena, "O(%s)", blame->factor) : "no known bound on its";
    if (!instr || instr->op == OP_LOCAL)
        return arena_printf(arena, "'%s' has %s words%s", array->name, amount,
                            instr ? ", and each is zeroed by a processor"
                            : is_in_growing_family(array->membership)
                                ? " over all members of its family"
                                : "");
    if (instr->op == OP_SWITCH)
        return arena_printf(arena, "this call has %s members to run one after the other", amount);
    if (instr->op == OP_RECURSE && blame->factor)
        return arena_printf(arena, "the recurrence of '%s' comes to %s",
                            instr->recursion->site->name, amount);
    if (instr->op == OP_RECURSE)
        return arena_printf(arena,
                            "the recurrence of '%s' was not solved; it needs one size, and caps "
                            "around its calls that depend on nothing else",
                            instr->recursion->site->name);
    if (instr->op == OP_WHILE)
        return "a 'while' has no bound on its rounds; write 'repeat' with a cap";
    const char *keyword = opcodes[instr->op].mnemonic;
    if (blame->outgrows_cap)
        return arena_printf(arena, "the count of this '%s' outgrows its cap", keyword);
    if (!blame->factor && !instr->cap)
        return arena_printf(arena, "this '%s' has no cap; give it one with 'upto'", keyword);
    if (!blame->factor && instr->cap->exact >= (Figure)INT64_MAX && !instr->cap->varies)
        return arena_printf(arena, "no word can pass the cap of this '%s', so it is no limit",
                            keyword);
    return arena_printf(arena, "this '%s' has %s %s", keyword, amount,
                        instr->op == OP_PAR ? "children" : "rounds");
}

static Problem blame_problem(Arena *arena, const Blame *blame) {
    const Instr *instr = blame->instr;
    return (Problem){.kind = instr ? opcodes[instr->op].mnemonic : "shared",
                     .message = blame_text(arena, blame),
                     .place = instr ? instr->place : blame->array->place,
                     .site = instr ? instr->site : NULL};
}

static const char *reason(Arena *arena, const Finding *finding) {
    if (finding->curve)
        return arena_printf(arena, "with %s it grows at least like %s", finding->curve,
                            finding->lower_on_curve);
    if (finding->verdict == VERDICT_REFUTED)
        return arena_printf(arena, "it grows at least like %s", finding->lower);
    return finding->derived ? arena_printf(arena, "the derived bound is O(%s)", finding->derived)
                            : "no bound was derived";
}

static void explain_failure(FILE *out, Arena *arena, const Finding *finding) {
    const char *message =
        arena_printf(arena, "%s%s%s is claimed as O(%s), but %s", measure_names[finding->measure],
                     finding->routine ? " of " : "", finding->routine ? finding->routine->name : "",
                     finding->claim->text, reason(arena, finding));
    bool colour = wants_colour(out);
    fputc('\n', out);
    print_message(out, finding->claim->place, verdict_names[finding->verdict], message, colour);
    if (finding->holds_for_operations)
        print_message(out, (Place){0}, "note", WORK_OR_OPERATIONS, colour);
    for (size_t i = 0; i < finding->blame_count; i++) {
        Problem problem = blame_problem(arena, &finding->blames[i]);
        print_message(out, problem.place, "note", problem.message, colour);
        print_sites(out, problem.site);
    }
}

void print_findings(FILE *out, const Program *program, const Findings *findings, const Row *further,
                    size_t further_count) {
    Arena arena = {0};
    print_table(out, &arena, program, findings, further, further_count);
    for (size_t i = 0; i < findings->count; i++)
        if (has_failed(&findings->items[i]))
            explain_failure(out, &arena, &findings->items[i]);
    arena_free(&arena);
}

void print_findings_summary(FILE *out, const Program *program, const Findings *findings) {
    size_t counts[VERDICT_COUNT] = {0};
    for (size_t i = 0; i < findings->count; i++)
        counts[findings->items[i].verdict]++;
    if (program->claim_count)
        fprintf(out, "\n%zu proved, %zu unproved, %zu refuted.\n", counts[VERDICT_PROVED],
                counts[VERDICT_UNPROVED], counts[VERDICT_REFUTED]);
    else
        fputs("\nThe program makes no claims.\n", out);
    fputs("The bounds hold for every input", out);
    for (size_t i = 0, count = 0; i < program->param_count; i++)
        if (findings->roles[i] == ROLE_SIZE)
            fprintf(out, "%s%s", count++ ? ", " : " and every ", program->params[i]->name);
    fprintf(out, ". %s", TRUST);
}

static void put_names(JsonWriter *json, const char *key, const Program *program,
                      const Finding *finding, Role role, Role also) {
    json_open_list(json, key);
    for (size_t i = 0; i < program->param_count; i++)
        if (finding->roles[i] == role || finding->roles[i] == also)
            json_put_text(json, NULL, program->params[i]->name);
    json_close(json);
}

static void put_params(JsonWriter *json, const Program *program, const Finding *finding) {
    put_names(json, "sizes", program, finding, ROLE_SIZE, ROLE_SIZE);
    json_open_object(json, "fixed");
    for (size_t i = 0; i < program->param_count; i++) {
        const Static *param = program->params[i];
        if (finding->roles[i] == ROLE_FIXED && param->unwrapped)
            json_put_real(json, param->name, param->exact);
        else if (finding->roles[i] == ROLE_FIXED)
            json_put_word(json, param->name, param->word);
    }
    json_close(json);
    put_names(json, "following", program, finding, ROLE_FOLLOWS, ROLE_TIED);
}

static void put_failure(JsonWriter *json, const Finding *finding) {
    Arena arena = {0};
    if (finding->curve)
        json_put_text(json, "curve", finding->curve);
    if (finding->holds_for_operations)
        json_put_bool(json, "holds_for_operations", true);
    json_open_list(json, "blame");
    for (size_t i = 0; i < finding->blame_count; i++) {
        Problem problem = blame_problem(&arena, &finding->blames[i]);
        json_open_object(json, NULL);
        json_put_problem(json, &problem);
        json_close(json);
    }
    json_close(json);
    arena_free(&arena);
}

static void print_json_finding(FILE *out, const Program *program, const Finding *finding) {
    static const char *const trusted[] = {"caps", "conflicts", "answers", "words", "forks"};
    JsonWriter json = json_begin_line(out);
    json_put_text(&json, "op", finding->routine ? finding->routine->name : NULL);
    json_put_text(&json, "measure", measure_names[finding->measure]);
    json_put_text(&json, "claimed", finding->claim ? finding->claim->text : NULL);
    json_put_text(&json, "derived", finding->derived);
    json_put_text(&json, "verdict", verdict_names[finding->verdict]);
    json_put_text(&json, "lower", finding->lower);
    json_open_list(&json, "trusted");
    for (size_t i = 0; i < COUNT_OF(trusted); i++)
        json_put_text(&json, NULL, trusted[i]);
    json_close(&json);
    put_params(&json, program, finding);
    if (finding->routine && finding->routine->is_randomized)
        json_put_bool(&json, "randomized", true);
    if (!finding->routine)
        json_put_text(&json, "scratch", finding->scratch);
    if (has_failed(finding))
        put_failure(&json, finding);
    json_end_line(&json);
}

void print_json_findings(FILE *out, const Program *program, const Findings *findings) {
    for (size_t i = 0; i < findings->count; i++)
        print_json_finding(out, program, &findings->items[i]);
}

/* pram-vm verify */
#include <stdlib.h>
#include <string.h>

#include "compiler/analysis/growth/verdict.h"
#include "compiler/support/text.h"
#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/report/output.h"

static const char TRUST[] =
    "The bounds hold for every input and every n, with the other params fixed. Taken on trust:\n"
    "  - Caps, conflicts and answers are checked only on the runs that are made. A call that\n"
    "    would pass a cap stops with a fault, and the bounds speak of calls that complete.\n"
    "  - Words count as unbounded integers, and each instruction as one step.\n";

enum { COLUMNS = 5 };

typedef struct {
    const char *cells[COLUMNS];
} Row;

static bool has_failed(const Finding *finding) {
    return finding->verdict == VERDICT_UNPROVED || finding->verdict == VERDICT_REFUTED;
}

static const char *text_of(Arena *arena, const Order *order, Side side) {
    return arena_adopt(arena, order_text(order, side));
}

static const char *cause_text(Arena *arena, const Cause *cause) {
    const Instr *instr = cause->instr;
    const Array *array = instr ? instr->array : cause->array;
    const char *amount = cause->order.unbounded
                             ? "no polynomial bound on its"
                             : arena_printf(arena, "O(%s)", text_of(arena, &cause->order, ABOVE));
    if (!instr || instr->op == OP_LOCAL)
        return arena_printf(arena, "'%s' has %s words%s", array->name, amount,
                            instr                   ? ", and each is zeroed by a processor"
                            : array->copies->varies ? " over all members of its family"
                                                    : "");
    if (instr->op == OP_SWITCH)
        return arena_printf(arena, "this call has %s members to run one after the other", amount);
    if (instr->op == OP_WHILE)
        return "a 'while' has no bound on its rounds; write 'repeat' with a cap";
    const char *keyword = opcodes[instr->op].mnemonic;
    if (!instr->cap)
        return arena_printf(arena, "this '%s' has no cap; give it one with 'upto'", keyword);
    return arena_printf(arena, "this '%s' has %s %s", keyword, amount,
                        instr->op == OP_PAR ? "children" : "rounds");
}

static Place cause_place(const Cause *cause) {
    return cause->instr ? cause->instr->place : cause->array->place;
}

static const Site *cause_site(const Cause *cause) {
    return cause->instr ? cause->instr->site : NULL;
}

/* The causes of the upper bound, the largest first, ending with NULL. */
static const Cause **ranked_causes(Arena *arena, const Finding *finding) {
    size_t count = 0;
    for (const Cause *cause = finding->derived.upper.causes; cause; cause = cause->next)
        count++;
    const Cause **ranked = arena_alloc(arena, count + 1, sizeof(Cause *));
    count = 0;
    for (const Cause *cause = finding->derived.upper.causes; cause; cause = cause->next) {
        size_t at = count++;
        for (; at > 0 && order_compare(&ranked[at - 1]->order, &cause->order) <= 0; at--)
            ranked[at] = ranked[at - 1];
        ranked[at] = cause;
    }
    return ranked;
}

static void put_blame(JsonWriter *json, Arena *arena, const Finding *finding) {
    json_open_list(json, "blame");
    for (const Cause **cause = ranked_causes(arena, finding); *cause; cause++) {
        const char *kind = (*cause)->instr ? opcodes[(*cause)->instr->op].mnemonic : "shared";
        json_open_object(json, NULL);
        json_put_problem(json, &(Problem){kind, cause_text(arena, *cause), cause_place(*cause),
                                          cause_site(*cause), NULL});
        json_close(json);
    }
    json_close(json);
}

static void print_json_finding(Arena *arena, const Finding *finding) {
    static const char *const trusted[] = {"caps", "conflicts", "answers", "words"};
    const Order *upper = &finding->derived.upper.order;
    JsonWriter json = json_begin_line(stdout);
    json_put_text(&json, "op", finding->routine ? finding->routine->name : NULL);
    json_put_text(&json, "measure", measure_names[finding->measure]);
    json_put_text(&json, "claimed", finding->claim ? finding->claim->text : NULL);
    json_put_text(&json, "derived", upper->unbounded ? NULL : text_of(arena, upper, ABOVE));
    json_put_text(&json, "verdict", verdict_names[finding->verdict]);
    json_put_text(&json, "lower", text_of(arena, &finding->derived.lower, BELOW));
    json_open_list(&json, "trusted");
    for (size_t i = 0; i < COUNT_OF(trusted); i++)
        json_put_text(&json, NULL, trusted[i]);
    json_close(&json);
    if (has_failed(finding))
        put_blame(&json, arena, finding);
    json_end_line(&json);
}

static Row finding_row(Arena *arena, const Finding *finding) {
    return (Row){{finding->routine ? finding->routine->name : "-", measure_names[finding->measure],
                  finding->claim ? finding->claim->text : "-",
                  text_of(arena, &finding->derived.upper.order, ABOVE),
                  verdict_names[finding->verdict]}};
}

static void print_table(Arena *arena, const Findings *findings) {
    size_t count = findings->count + 1, widths[COLUMNS] = {0};
    Row *rows = arena_alloc(arena, count, sizeof *rows);
    rows[0] = (Row){{"op", "measure", "claimed", "derived", "verdict"}};
    for (size_t i = 1; i < count; i++)
        rows[i] = finding_row(arena, &findings->items[i - 1]);
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < COLUMNS; k++)
            if (strlen(rows[i].cells[k]) > widths[k])
                widths[k] = strlen(rows[i].cells[k]);
    for (size_t i = 0; i < count; i++) {
        for (int k = 0; k < COLUMNS - 1; k++) {
            size_t length = strlen(rows[i].cells[k]);
            text_print(stdout, rows[i].cells[k], length);
            printf("%*s", (int)(widths[k] - length + 2), "");
        }
        puts(rows[i].cells[COLUMNS - 1]);
    }
}

static void print_blame(Arena *arena, const Finding *finding) {
    const Derived *derived = &finding->derived;
    const char *reason = finding->verdict == VERDICT_REFUTED
                             ? arena_printf(arena, "it grows at least like %s",
                                            text_of(arena, &derived->lower, BELOW))
                         : derived->upper.order.unbounded
                             ? "no bound was derived"
                             : arena_printf(arena, "the derived bound is O(%s)",
                                            text_of(arena, &derived->upper.order, ABOVE));
    const char *message =
        arena_printf(arena, "%s%s%s is claimed as O(%s), but %s", measure_names[finding->measure],
                     finding->routine ? " of " : "", finding->routine ? finding->routine->name : "",
                     finding->claim->text, reason);
    bool colour = wants_colour(stdout);
    putchar('\n');
    print_message(stdout, finding->claim->place, verdict_names[finding->verdict], message, colour);
    for (const Cause **cause = ranked_causes(arena, finding); *cause; cause++) {
        print_message(stdout, cause_place(*cause), "note", cause_text(arena, *cause), colour);
        print_sites(stdout, cause_site(*cause));
    }
}

static void print_report(Arena *arena, const Program *program, const Findings *findings) {
    size_t counts[VERDICT_COUNT] = {0};
    print_table(arena, findings);
    for (size_t i = 0; i < findings->count; i++) {
        counts[findings->items[i].verdict]++;
        if (has_failed(&findings->items[i]))
            print_blame(arena, &findings->items[i]);
    }
    if (program->claim_count)
        printf("\n%zu proved, %zu unproved, %zu refuted", counts[VERDICT_PROVED],
               counts[VERDICT_UNPROVED], counts[VERDICT_REFUTED]);
    else
        printf("\nThe program makes no claims");
    const char *separator = "; with ";
    for (size_t i = 0; i < program->param_count; i++) {
        if (program->params[i]->varies)
            continue;
        printf("%s%s = %s", separator, program->params[i]->name,
               figure_text(program->params[i]->exact).text);
        separator = ", ";
    }
    printf(".\n%s", TRUST);
}

static int verify(int argc, char **argv) {
    ProgramArgs source = {0};
    bool everything = false;
    const Option options[] = {
        PROGRAM_OPTIONS(source),
        JSON_OPTION,
        {"all", 0, NULL, "also print the bounds that have no claim", .flag = &everything},
        {0},
    };
    TextList operands = parse_command_line(&verify_command, options, argc, argv);
    Program *program = load_program(operands.items[0], &source, NULL);
    if (!program)
        return STATUS_ERROR;
    Findings findings = verify_program(program, everything || !program->claim_count);
    Status status = STATUS_DONE;
    for (size_t i = 0; i < findings.count; i++) {
        if (has_failed(&findings.items[i]))
            status = STATUS_WRONG;
        if (json_output)
            print_json_finding(&findings.arena, &findings.items[i]);
    }
    if (!json_output)
        print_report(&findings.arena, program, &findings);
    findings_free(&findings);
    program_free(program);
    return (int)status;
}

const Command verify_command = {
    "verify",
    "PROGRAM",
    "Prove the program's claims for every input and every n",
    "O-bounds are derived from the caps in the program's text, and nothing is run. A claim is\n"
    "proved, unproved, or refuted by a lower bound. The exit code is 1 unless all are proved.\n",
    1,
    1,
    verify,
};

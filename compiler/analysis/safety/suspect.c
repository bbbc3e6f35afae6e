#include "compiler/analysis/safety/suspect.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LIST = 1 << 17, STEPS = 300000 };

typedef struct {
    Walk *walk;
    const Routine *routine;
    const Input *inputs;
    Proof *proof;
    int pushes;
} Inquiry;

static const Term *size_of(Walk *walk, int number) {
    return static_word(walk, walk->sizes.params[number]).term;
}

/* Keeps a formula asserted if there is still a model with it. */
static bool prefer(Inquiry *inquiry, Solver *solver, const Term *formula) {
    solver_push(solver);
    solver_assert(solver, formula);
    bool possible = solver_check(solver, STEPS) == ANSWER_POSSIBLE;
    if (possible)
        inquiry->pushes++;
    else
        solver_pop(solver);
    return possible;
}

static void minimize(Inquiry *inquiry, Solver *solver, const Term *size, Word low) {
    Word high = 8;
    while (high < LARGEST_SIZE && !prefer(inquiry, solver, term_between(size, 0, high))) {
        low = high + 1;
        high *= 8;
    }
    while (low < high) {
        Word middle = low + (high - low) / 2;
        if (prefer(inquiry, solver, term_between(size, 0, middle)))
            high = middle;
        else
            low = middle + 1;
    }
}

/* The model speaks of a few cells. The others hold 0 or, if `counting`, their index. */
static void print_list(FILE *out, Solver *solver, const TermList *unknowns, const Input *input,
                       bool counting) {
    Word length = solver_value(solver, input->word);
    length = length < 0 ? 0 : length > LONGEST_LIST ? LONGEST_LIST : length;
    Word *words = xcalloc((size_t)length, sizeof *words);
    for (Word i = 0; counting && i < length; i++)
        words[i] = i;
    for (size_t i = 0; i < unknowns->count; i++) {
        const Term *cell = unknowns->items[i];
        Word index = cell->function == input->contents ? solver_value(solver, cell->args[0]) : -1;
        if (index >= 0 && index < length)
            words[index] = solver_value(solver, cell);
    }
    fputs(" [", out);
    for (Word i = 0; i < length; i++)
        fprintf(out, "%s%" PRId64, i ? ", " : "", words[i]);
    fputc(']', out);
    free(words);
}

static void add_call(const Inquiry *inquiry, Solver *solver, const TermList *unknowns,
                     bool counting) {
    const Routine *routine = inquiry->routine;
    Proof *proof = inquiry->proof;
    Suspect suspect = {0};
    for (int i = 0; i < inquiry->walk->sizes.count; i++)
        suspect.sizes[i] = solver_value(solver, size_of(inquiry->walk, i));
    size_t length;
    FILE *out = open_text(&suspect.call, &length);
    fputs(routine->kind == ROUTINE_OP ? routine->name : "", out);
    for (int i = 0; i < routine->parameter_count; i++) {
        if (inquiry->inputs[i].contents)
            print_list(out, solver, unknowns, &inquiry->inputs[i], counting);
        else
            fprintf(out, " %" PRId64, solver_value(solver, inquiry->inputs[i].word));
    }
    close_text(out);
    for (size_t i = 0; i < proof->suspect_count; i++) {
        if (!memcmp(proof->suspects[i].sizes, suspect.sizes, sizeof suspect.sizes) &&
            !strcmp(proof->suspects[i].call, suspect.call)) {
            free(suspect.call);
            return;
        }
    }
    APPEND(proof->suspects, proof->suspect_count, suspect);
}

/* A replay starts afresh, so shared memory is more likely to be zero than anything else. */
static const Term *fresh_memory(const Walk *walk, const TermList *unknowns) {
    const Term *all_zero = walk->terms->yes;
    for (size_t i = 0; i < unknowns->count; i++)
        if (unknowns->items[i]->function->is_shared_at_start)
            all_zero = term_and(all_zero, term_between(unknowns->items[i], 0, 0));
    return all_zero;
}

static void look(void *context, Solver *solver, const TermList *unknowns) {
    Inquiry *inquiry = context;
    prefer(inquiry, solver, fresh_memory(inquiry->walk, unknowns));
    for (int i = 0; i < inquiry->walk->sizes.count; i++)
        minimize(inquiry, solver, size_of(inquiry->walk, i), 1);
    for (int i = 0; i < inquiry->routine->parameter_count; i++)
        if (inquiry->inputs[i].contents)
            minimize(inquiry, solver, inquiry->inputs[i].word, 0);
    if (solver_check(solver, STEPS) == ANSWER_POSSIBLE) {
        add_call(inquiry, solver, unknowns, false);
        add_call(inquiry, solver, unknowns, true);
    }
    for (; inquiry->pushes; inquiry->pushes--)
        solver_pop(solver);
}

void add_suspects(Walk *walk, const Routine *routine, const Input *inputs, const Question *question,
                  Proof *proof) {
    /* Mentioning the inputs brings in what is required of them. */
    Question whole = *question;
    for (int i = 0; i < routine->parameter_count; i++)
        whole.formula = term_and(whole.formula, term_fits(inputs[i].word));
    for (int i = 0; i < walk->sizes.count; i++)
        whole.formula = term_and(whole.formula, term_fits(size_of(walk, i)));
    Inquiry inquiry = {walk, routine, inputs, proof, 0};
    reasoner_ask(&walk->reasoner, &whole, EFFORT_SOME, &(Onlooker){look, &inquiry});
}

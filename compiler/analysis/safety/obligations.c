/* What a walk knows, and what it must show. */
#include "compiler/analysis/safety/walk.h"

#include <stdlib.h>

void assume(Walk *walk, const Term *claim, bool general) {
    const Term *formula = term_implies(walk->path, claim);
    if (walk->scout || formula == walk->terms->yes)
        return;
    const Fact *recent = walk->facts;
    for (int i = 0; recent && !general && i < 16; i++, recent = recent->next)
        if (recent->formula == formula)
            return;
    /* A check can also be stated as a branch that must not be taken. */
    bool whole = claim == walk->terms->no || (general && walk->invariant);
    walk->facts = fact_new(formula, whole ? formula : claim, general, walk->facts);
}

static Check check_here(const Walk *walk, CheckKind kind, const char *name) {
    Check check = {kind, false, name, walk->instr->place, walk->instr->site, walk->kept};
    if (walk->kept || (walk->invariant && kind != CHECK_PROMISE && kind != CHECK_UNMODELLED)) {
        check.kind = walk->kept ? CHECK_KEPT : CHECK_INVARIANT;
        check.name = walk->kept ? walk->kept->name : walk->invariant;
    }
    return check;
}

void oblige(Walk *walk, CheckKind kind, const char *name, Question question) {
    if (walk->scout)
        return;
    question.facts = walk->facts;
    question.forks = walk->forks;
    question.recent = walk->recent;
    Obligation obligation = {check_here(walk, kind, name), question,
                             .is_stated = walk->invariant || kind == CHECK_UNMODELLED};
    APPEND(walk->obligations, walk->obligation_count, obligation);
}

void give_up(Walk *walk, const char *what) {
    oblige(walk, CHECK_UNMODELLED, what, (Question){0});
}

/* That a formula fails, and not for the value of a variable just below. If it fails at all, and
 * never below zero, there is such a least case; so this is induction. */
static const Term *least_failure(const Term *holds, int variable) {
    const Term *below = term_plus(term_variable(holds->home, variable), -1);
    return term_and(term_not(holds), term_bind_one(holds, variable, below));
}

void demand(Walk *walk, CheckKind kind, const char *name, const Term *claim) {
    if (walk->scout)
        return;
    const Term *holds = term_implies(walk->path, claim);
    const Term *failure = kind == CHECK_ASSERTION && walk->invariant && walk->forks
                              ? least_failure(holds, walk->forks - 1)
                              : term_not(holds);
    oblige(walk, kind, name,
           (Question){for_first(&walk->reasoner, failure),
                      for_first(&walk->reasoner, term_not(claim)), .apart = 0});
    assume(walk, claim, kind == CHECK_ASSERTION);
}

static bool is_impossible(Walk *walk, const Term *failure, int forks, Effort effort) {
    Question question = {for_first(&walk->reasoner, failure), .facts = walk->facts, .forks = forks};
    return reasoner_ask(&walk->reasoner, &question, effort, NULL) == ANSWER_IMPOSSIBLE;
}

bool holds_on(Walk *walk, const Term *path, const Term *claim, Effort effort) {
    /* A long routine gains more from many glances than from a few long looks. */
    return is_impossible(walk, term_and(path, term_not(claim)), walk->forks,
                         walk->length > LONG_ROUTINE ? EFFORT_GLANCE : effort);
}

/* `left` and `right` are neighbours. Compares the left of one processor with the right of any
 * later one, whose index is one more variable. */
static void try_sorted(Walk *walk, const Term *left, const Term *right) {
    int last = walk->forks - 1;
    const Term *later = term_variable(walk->terms, walk->forks);
    const Term *far = term_bind_one(right, last, later);
    const Term *both = term_and(term_and(walk->path, term_bind_one(walk->path, last, later)),
                                term_le(walk->indices[last], later));
    const Term *orders[] = {term_le(left, far), term_le(far, left)};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        const Term *sorted = term_implies(both, orders[i]);
        if (is_impossible(walk, least_failure(sorted, walk->forks), walk->forks + 1, EFFORT_SOME))
            walk->facts = fact_new(sorted, orders[i], true, walk->facts);
    }
}

void extend_order(Walk *walk, const Term *claim) {
    if (walk->scout || !walk->forks || walk->forks == MOST_FORKS)
        return;
    const Term *next = term_plus(walk->indices[walk->forks - 1], 1);
    size_t count;
    const Term **cells = term_unknowns(claim, &count);
    for (size_t i = 0; i < count; i++) {
        const Term *right = term_bind_one(cells[i], walk->forks - 1, next);
        for (size_t k = 0; k < count; k++)
            if (k != i && cells[k] == right)
                try_sorted(walk, cells[i], right);
    }
    free(cells);
}

bool discharge(Walk *walk, Obligation *obligation, Effort effort) {
    if (!obligation->check.proved && obligation->question.formula)
        obligation->check.proved =
            reasoner_ask(&walk->reasoner, &obligation->question, effort, NULL) == ANSWER_IMPOSSIBLE;
    return obligation->check.proved;
}

/* Expressions typed at the prompt. The compiler parses them; here they are evaluated for one
 * processor at a time, which takes no step and changes nothing. */
#ifndef PRAM_EXPRESSION_H
#define PRAM_EXPRESSION_H

#include "compiler/program/symbols.h"
#include "vm/engine/machine.h"

typedef struct Expression Expression;

/* NULL, with a heap message in `*error`, if the text is no expression. */
Expression *expression_parse(const char *text, char **error);
void expression_free(Expression *expression);

const char *expression_text(const Expression *expression);

/* Who looks, and from where. */
typedef struct {
    const Machine *machine;
    const Symbol *symbols;
    const Symbol *globals; /* of the main file, for names that `symbols` does not have */
    size_t lane;
} Viewpoint;

/* A word, or memory as a View has it but with numbers for its operands. */
typedef struct {
    const Array *array; /* NULL for a word that is in no cell */
    Word index[MAX_RANK];
    int indexed;
    Word from, to; /* the range of the next index */
    Word word;     /* unless it is an array */
    char problem[200];
    bool misspelt; /* the problem is in the text, and so the same for every processor */
} Datum;

static inline bool datum_is_array(const Datum *datum) {
    return datum->array && datum->indexed < datum->array->rank;
}

/* If there is no value, `problem` is not empty. */
Datum evaluate(const Expression *expression, const Viewpoint *at);
/* The same, where an array is a problem. */
Datum evaluate_word(const Expression *expression, const Viewpoint *at);
/* The value of a symbol that is no module. */
Datum evaluate_symbol(const Symbol *symbol, const Viewpoint *at);
/* array[index], where the index counts from the start of a slice. */
Datum datum_element(Datum array, Word index, const Viewpoint *at);

const Symbol *find_symbol(const Symbol *symbols, const char *name);

#endif

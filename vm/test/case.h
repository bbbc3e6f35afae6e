/* A case: params, a seed, and the calls that are made from a fresh start. */
#ifndef PRAM_CASE_H
#define PRAM_CASE_H

#include "vm/engine/value.h"

enum { MOST_VARIED = 8 };

/* A value for the size, then one for each of TestResult.varied. Zero leaves a param as it is. */
typedef struct {
    Word values[1 + MOST_VARIED];
} Setting;

typedef struct {
    size_t op; /* in TestResult.ops */
    Value *arguments;
    int argument_count;
    Value answer; /* the reference's, if there is one; VALUE_NONE until the call has been made */
} CaseCall;

typedef struct {
    Setting setting;
    uint64_t seed;
    CaseCall *calls;
    size_t count;
} Case;

/* A call whose arguments are all VALUE_NONE. */
CaseCall case_call_new(size_t op, int argument_count);
void case_call_free(CaseCall *call);

Value value_copy(const Value *value);

/* Appends a call with copies of the arguments, and returns it. */
CaseCall *case_add(Case *to, size_t op, const Value *arguments, int argument_count);

/* A copy without the answers, and without the `dropped` calls from `from` on. */
Case case_without(const Case *original, size_t from, size_t dropped);

/* All words of all arguments, counted in order; NULL past the last. */
Word *case_word(const Case *of, size_t index);

void case_free(Case *freed);

#endif

/* A .pram program under test. Every call must succeed and stay within the op's static bound. */
#ifndef PRAM_TEST_VM_H
#define PRAM_TEST_VM_H

#include "compiler/analysis/bound.h"
#include "tests/support/suite.h"
#include "vm/engine/machine.h"

typedef struct {
    Program *program;
    Machine *machine;
    Bound *bounds; /* by routine */
    Call last;     /* the latest call, with its result and cost */
} Vm;

/* `path` is under pram-programs/. The settings are words such as "n=100 d=2"; "invariants",
 * "model=crew", "seed=3" and "threads=2" are for the machine. */
Vm *vm_open(const char *path, const char *settings, ...) PRINTF_LIKE(2, 3);
/* The same for a program given as text, which can `use` the library. */
Vm *vm_open_text(const char *text, const char *settings, ...) PRINTF_LIKE(2, 3);
void vm_close(Vm *vm);

/* Arguments: vm_call(vm, "f", ARGS(WORD(3), LIST(words, count))), or NO_ARGS. */
#define WORD(value) ((Value){.kind = VALUE_WORD, .word = (value)})
#define LIST(items, count)                                                                         \
    ((Value){.kind = VALUE_ARRAY, .words = (Word *)(items), .length = (size_t)(count)})
#define ARGS(...) (Value[]){__VA_ARGS__}, (int)COUNT_OF(((Value[]){__VA_ARGS__}))
#define NO_ARGS NULL, 0

/* The result lasts until the next call. */
const Value *vm_call(Vm *vm, const char *op, const Value *arguments, int count);

/* For a call that is meant to fail: the failure, whose kind is FAILURE_NONE if it did not. */
const Failure *vm_try(Vm *vm, const char *op, const Value *arguments, int count);

/* For ops on words: CALL(vm, "lcp", i, j), CALL0(vm, "length"). */
#define CALL(vm, op, ...) vm_words(vm, op, (Word[]){__VA_ARGS__}, COUNT_OF(((Word[]){__VA_ARGS__})))
#define CALL0(vm, op) vm_words(vm, op, NULL, 0)
Word vm_words(Vm *vm, const char *op, const Word *words, size_t count);

/* Fails the test unless the result is this list. */
void expect_list(const Value *result, const Word *words, size_t count);

#endif

/* A string kept twice, in a program with the ops of lce.pram and in a plain array. Every answer of
 * the program is compared with a scan of the array. Positions count from 0 here. */
#ifndef PRAM_TEST_LCE_ORACLE_H
#define PRAM_TEST_LCE_ORACLE_H

#include "tests/support/vm.h"

typedef struct {
    Vm *vm;
    Word *symbols;
    Word length, capacity;
} Twin;

typedef enum { RANDOM, UNARY, PERIODIC, FIBONACCI, THUE_MORSE, PATCHWORK, TEXT_KINDS } TextKind;

Twin twin_open(const char *path, Word n, const char *settings);

/* The lean program of a library, which is "" or a folder with its slash, as the module `lce` of a
 * program that has its ops and `more`. */
Twin twin_open_lean(const char *library, const char *more, Word n, const char *settings);

/* A copy of the library in which lib/count.pram counts all but tiny batches by their patterns. */
const char *library_with_few_groups(void);

void twin_close(Twin *twin);

/* `length` symbols on the heap. Random text and patchwork repeat their first half. */
Word *make_text(TextKind kind, Word length);

void twin_load(Twin *twin, const Word *symbols, Word length);
void twin_insert(Twin *twin, Word at, Word symbol);
void twin_delete(Twin *twin, Word at);

/* Checks lcp, lcs, and equal on both sides of the true length. */
void twin_check_pair(Twin *twin, Word i, Word j);

/* Checks pairs that are likely to match far, and one symbol. */
void twin_check_some(Twin *twin, int pairs);

/* Edits that mostly cancel, so that long matches survive, with checks after each. */
void twin_churn(Twin *twin, int rounds, int pairs);

#endif

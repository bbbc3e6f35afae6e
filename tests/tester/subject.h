/* Programs for the search, from the library or from a text that can `use` it. */
#ifndef PRAM_TEST_SUBJECT_H
#define PRAM_TEST_SUBJECT_H

#include "tests/support/suite.h"
#include "vm/test/tester.h"

/* `path` is under pram-programs/. If `text` is not NULL, it stands for that file's contents. Both
 * must last as long as the subject. */
Subject library_subject(const char *path, const char *text);

/* Whether it compiles at its own params. */
bool subject_compiles(const Subject *subject);

#endif

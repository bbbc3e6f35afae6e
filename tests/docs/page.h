/* Runs the examples of a Markdown page, from top to bottom in the test's folder.
 *
 * A fence with a second word, such as "```pram sum.pram", is written to the file of that name. In a
 * "```console" fence, each line that starts with "$ " is a command for sh, which a backslash
 * continues, and the lines below it are its standard output and error. Trailing blanks do not
 * count. A line "..." stands for any lines, and "..." within a line for any text.
 *
 * A command must succeed, unless the next is "$ echo $?". A command that ends in "# not tested" is
 * left out, and so is a whole "```console skip" fence. */
#ifndef PRAM_TEST_PAGE_H
#define PRAM_TEST_PAGE_H

#include "tests/support/shell.h"

typedef struct {
    int commands;       /* how many ran */
    const char *error;  /* the first that went wrong, with its line; or NULL */
    const char *mended; /* the page, with the real output wherever another was shown */
} PageResult;

/* The texts last until the test ends. */
PageResult run_page(const char *text);

#endif

/* From source text to a Program. */
#ifndef PRAM_COMPILE_H
#define PRAM_COMPILE_H

#include "compiler/program/program.h"

typedef struct {
    const char *name;
    Word value;
} Define;

typedef struct {
    const char *path;
    const char *text;      /* if not NULL, stands for the contents of `path`; decoded (text.h) */
    const Define *defines; /* of two with one name, the later wins */
    size_t define_count;
    const char *const *folders; /* searched in order for a `use` that is not beside its file */
    size_t folder_count;
} CompileOptions;

/* Always returns a program, to be freed with program_free(); look at its error_count first. */
Program *compile(const CompileOptions *options);

#endif

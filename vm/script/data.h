/* The files that a script names with @. */
#ifndef PRAM_DATA_H
#define PRAM_DATA_H

#include "vm/engine/value.h"

enum { MAX_DATA_BYTES = 1 << 30 }; /* of a script or a data file */

typedef enum { DATA_TEXT, DATA_FASTA, DATA_NUMBERS } DataFormat;

/* What a reader may take, in bytes, and whether that was too little. */
typedef struct {
    uint64_t room;
    bool exceeded;
} Allowance;

/* Each fills `*list` and returns NULL, or returns a heap message that names the place. */
char *read_data_file(const char *path, DataFormat format, Allowance *allowance, Value *list);
char *parse_data(const char *path, const char *text, DataFormat format, Allowance *allowance,
                 Value *list);

#endif

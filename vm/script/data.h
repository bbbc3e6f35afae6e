/* The files that a script names with @. docs/scripts.md has the rules of each format. */
#ifndef PRAM_DATA_H
#define PRAM_DATA_H

#include "vm/engine/value.h"

enum { MAX_DATA_BYTES = 1 << 30 }; /* of a script or a data file, packed or unpacked */

typedef enum {
    DATA_TEXT,
    DATA_FASTA,
    DATA_NUMBERS,
    DATA_EDGES,
    DATA_WEIGHTS,
    DATA_BYTES,
    DATA_FORMATS
} DataFormat;

/* What stands between the @ and the file's name, such as "fasta:". */
extern const char *const data_prefixes[DATA_FORMATS];

typedef struct {
    const char *path;
    DataFormat format;
    uint64_t room; /* the bytes of memory that reading it may take */

    /* The results, which the caller frees. Messages name the place. */
    Value list;
    char *error, *warning; /* or NULL */
    bool over_limit;       /* the error is that the room is too little */

    const char *text; /* decoded, while it is being parsed */
} DataFile;

void read_data_file(DataFile *file);

/* The same for a file whose bytes have been read. It takes them over. */
void parse_data(DataFile *file, char *bytes, size_t length);

#endif

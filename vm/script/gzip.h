/* Unpacking a gzipped data file. gzip.c is the only file here that needs zlib. */
#ifndef PRAM_GZIP_H
#define PRAM_GZIP_H

#include <stddef.h>

/* Returns the unpacked bytes on the heap and updates `*length`, or returns NULL with a heap message
 * in `*error`. More than `limit` bytes are refused, and only then is errno EFBIG. */
char *gunzip(const char *packed, size_t *length, size_t limit, char **error);

#endif

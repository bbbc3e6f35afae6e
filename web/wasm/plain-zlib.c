/* Stands in for the part of zlib that writes traces. It never compresses, and is not buffered, so
 * the page can read each record as soon as it is made. */
#include <stdio.h>
#include <zlib.h>

gzFile gzopen(const char *path, const char *mode) {
    (void)mode;
    FILE *file = fopen(path, "w");
    if (file)
        setvbuf(file, NULL, _IONBF, 0);
    return (gzFile)file;
}

int gzbuffer(gzFile file, unsigned size) {
    (void)file;
    (void)size;
    return 0;
}

z_size_t gzfwrite(voidpc items, z_size_t size, z_size_t count, gzFile file) {
    return fwrite(items, size, count, (FILE *)file);
}

int gzclose(gzFile file) {
    return fclose((FILE *)file) == 0 ? Z_OK : Z_ERRNO;
}

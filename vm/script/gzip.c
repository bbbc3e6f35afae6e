#include "vm/script/gzip.h"

#define ZLIB_CONST
#include <errno.h>
#include <stdlib.h>
#include <zlib.h>

#include "compiler/support/alloc.h"

enum { GZIP_WINDOW = 15 + 16, FIRST_ROOM = 1 << 15 };

/* bgzip and `cat` put several members in one file, and some tools pad it with zeros. */
static int begin_next_member(z_stream *stream) {
    while (stream->avail_in && !*stream->next_in) {
        stream->next_in++;
        stream->avail_in--;
    }
    return stream->avail_in ? inflateReset(stream) : Z_STREAM_END;
}

char *gunzip(const char *packed, size_t *length, size_t limit, char **error) {
    z_stream stream = {.next_in = (const Bytef *)packed, .avail_in = (uInt)*length};
    int code = inflateInit2(&stream, GZIP_WINDOW);
    char *bytes = NULL;
    size_t used = 0, room = FIRST_ROOM;
    while (code == Z_OK && used <= limit) {
        if (!stream.avail_out) {
            room = 2 * room > limit ? limit + 1 : 2 * room;
            bytes = xrealloc(bytes, room, 1);
            stream.next_out = (Bytef *)bytes + used;
            stream.avail_out = (uInt)(room - used);
        }
        code = inflate(&stream, Z_NO_FLUSH);
        used = room - stream.avail_out;
        code = code == Z_STREAM_END ? begin_next_member(&stream) : code;
    }
    inflateEnd(&stream);
    if (code == Z_MEM_ERROR)
        out_of_memory();
    *length = used;
    if (code == Z_STREAM_END && used <= limit)
        return bytes;
    free(bytes);
    *error = used > limit
                 ? xprintf("unpacked, it is larger than the limit of %zu MiB", limit >> 20)
                 : xprintf("its gzipped data is %s", code == Z_BUF_ERROR ? "cut off" : "damaged");
    errno = used > limit ? EFBIG : 0;
    return NULL;
}

/* Records as lines in a file, within the size limit. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "vm/trace/recording.h"

enum { BUFFER_BYTES = 1 << 16 };

bool writer_open(Recorder *recorder) {
    const char *path = recorder->options.path, *suffix = strrchr(path, '.');
    recorder->file = gzopen(path, suffix && strcmp(suffix, ".gz") == 0 ? "wbe" : "wbeT");
    if (recorder->file)
        gzbuffer(recorder->file, BUFFER_BYTES);
    return recorder->file != NULL;
}

static void note_error(Recorder *recorder) {
    if (!recorder->outcome.error)
        recorder->outcome.error = errno ? errno : EIO;
}

/* False, with nothing written, if the file would grow beyond `limit`. */
static bool put_within(Recorder *recorder, RecordKind kind, json_t *fields, uint64_t limit) {
    json_t *record = json_record(kind, fields);
    char *line = json_dumps(record, JSON_COMPACT);
    json_decref(record);
    if (!line)
        out_of_memory();
    size_t length = strlen(line);
    line[length++] = '\n';
    bool fits = recorder->written + length <= limit;
    if (fits && gzfwrite(line, 1, length, recorder->file) != length)
        note_error(recorder);
    recorder->written += fits ? length : 0;
    free(line);
    return fits;
}

void put_record_always(Recorder *recorder, RecordKind kind, json_t *fields) {
    put_within(recorder, kind, fields, UINT64_MAX);
}

static json_t *cut_fields(const char *what, char *message) {
    json_t *fields = json_pack("{ss so}", "what", what, "message", json_clipped(message));
    free(message);
    return fields;
}

void put_record(Recorder *recorder, RecordKind kind, json_t *fields) {
    if (recorder->outcome.full) {
        json_decref(fields);
    } else if (!put_within(recorder, kind, fields, recorder->options.limit)) {
        recorder->outcome.full = true;
        char *message = xprintf("the size limit of %" PRIu64 " bytes was reached in call %" PRIu64
                                " (--trace-limit)",
                                recorder->options.limit, recorder->calls);
        put_record_always(recorder, RECORD_CUT, cut_fields("everything", message));
    }
}

void put_cut(Recorder *recorder, const char *what, const char *format, ...) {
    va_list args;
    va_start(args, format);
    put_record(recorder, RECORD_CUT, cut_fields(what, xvprintf(format, args)));
    va_end(args);
    recorder->outcome.thinned = true;
}

void writer_close(Recorder *recorder) {
    if (gzclose(recorder->file) != Z_OK)
        note_error(recorder);
}

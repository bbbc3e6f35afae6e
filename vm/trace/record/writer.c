/* Records as lines in a file, within the size limit. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "vm/trace/record/state.h"

enum { BUFFER_BYTES = 1 << 16 };

bool writer_open(Recorder *recorder) {
    const char *path = recorder->options.path, *suffix = strrchr(path, '.');
    recorder->file = gzopen(path, suffix && strcmp(suffix, ".gz") == 0 ? "wbe" : "wbeT");
    if (!recorder->file)
        return false;
    gzbuffer(recorder->file, BUFFER_BYTES);
    recorder->draft = open_text(&recorder->line, &recorder->line_length);
    return true;
}

static void note_error(Recorder *recorder) {
    if (!recorder->outcome.error)
        recorder->outcome.error = errno ? errno : EIO;
}

static void write_line(Recorder *recorder, const char *line, size_t length) {
    if (gzfwrite(line, 1, length, recorder->file) != length)
        note_error(recorder);
    recorder->written += length;
}

static FILE *new_draft(Recorder *recorder) {
    rewind(recorder->draft);
    return recorder->draft;
}

static void finish_draft(Recorder *recorder) {
    if (fflush(recorder->draft) != 0 || ferror(recorder->draft))
        out_of_memory();
}

void put_line(Recorder *recorder, const char *line, size_t length) {
    if (recorder->outcome.full)
        return;
    if (recorder->written + length <= recorder->options.limit) {
        write_line(recorder, line, length);
        return;
    }
    recorder->outcome.full = true;
    char *message = xprintf("the size limit of %" PRIu64 " bytes was reached in call %" PRIu64
                            " (--trace-limit)",
                            recorder->options.limit, recorder->calls);
    print_cut_record(new_draft(recorder), "everything", message);
    free(message);
    finish_draft(recorder);
    write_line(recorder, recorder->line, recorder->line_length);
}

JsonWriter begin_record(Recorder *recorder, RecordKind kind) {
    return json_begin_record(new_draft(recorder), kind);
}

void end_record(Recorder *recorder, JsonWriter *json) {
    json_end_line(json);
    finish_draft(recorder);
    put_line(recorder, recorder->line, recorder->line_length);
}

void end_record_always(Recorder *recorder, JsonWriter *json) {
    json_end_line(json);
    finish_draft(recorder);
    write_line(recorder, recorder->line, recorder->line_length);
}

void put_cut(Recorder *recorder, const char *what, const char *format, ...) {
    va_list args;
    va_start(args, format);
    char *message = xvprintf(format, args);
    va_end(args);
    print_cut_record(new_draft(recorder), what, message);
    free(message);
    finish_draft(recorder);
    put_line(recorder, recorder->line, recorder->line_length);
    recorder->outcome.thinned = true;
}

void writer_close(Recorder *recorder) {
    if (gzclose(recorder->file) != Z_OK)
        note_error(recorder);
    fclose(recorder->draft);
    free(recorder->line);
}

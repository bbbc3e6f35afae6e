#include "tests/oracle/transcript.h"

#include <inttypes.h>

#include "vm/engine/chance.h"

static void transcribe_words(FILE *out, const Word *words, size_t count) {
    enum { SHOWN = 12 };
    uint64_t digest = 0;
    for (size_t i = 0; i < count; i++) {
        if (i < SHOWN)
            fprintf(out, " %" PRId64, words[i]);
        if (words[i])
            digest += scramble(scramble(i + 1) + (uint64_t)words[i]);
    }
    fprintf(out, " (%zu words, digest %" PRIx64 ")\n", count, digest);
}

void transcribe_call(FILE *out, const Routine *op, const Value *result, Bill bill) {
    fprintf(out,
            "%s: time %" PRIu64 ", processors %.0Lf, active %" PRIu64 ", operations %" PRIu64
            ", scratch %" PRIu64 ", scheduled %" PRIu64 ", result",
            op->name, bill.time, bill.processors, bill.active, bill.operations, bill.scratch,
            bill.scheduled);
    if (result->kind == VALUE_ARRAY)
        transcribe_words(out, result->words, result->length);
    else if (result->kind == VALUE_WORD)
        fprintf(out, " %" PRId64 "\n", result->word);
    else
        fputs(" none\n", out);
}

void transcribe_stop(FILE *out, const Trial *trial, const Stop *stop) {
    fprintf(out, "stopped by %s in step %" PRIu64, stop->reason, stop->step);
    if (!trial->anonymous)
        fprintf(out, " at %d:%d %s", stop->place.line, stop->place.column,
                stop->cell ? stop->cell : "");
    for (int i = 0; i < stop->party_count; i++)
        fprintf(out, "; lane %zu (%s) value %" PRId64, stop->lanes[i],
                trial->anonymous ? "" : stop->indices[i], stop->cell ? stop->values[i] : 0);
    fputc('\n', out);
}

void transcribe_array(FILE *out, const Trial *trial, const Array *array, const Word *cells) {
    fprintf(out, "shared %s:", trial->anonymous ? "" : array->name);
    transcribe_words(out, cells, (size_t)array_words(array));
}

/* Any bytes as a trace, through the reader and one of the reports.
 * Seeds: tests/trace/version-1.jsonl traces/conflict.jsonl */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "vm/trace/read/reports.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);

/* Most changes of a byte only break a line's JSON, so every other mutation puts an extreme value in
 * the place of a number, or drops a line. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    static const char *const values[] = {
        "0",    "1",  "2",  "7",     "-1",         "9223372036854775807", "-9223372036854775808",
        "null", "[]", "{}", "1e308", "2147483646", "\"\\u001b\"",         "[[0,0,0,0,0]]"};
    if (!size || seed % 2)
        return LLVMFuzzerMutate(data, size, most);
    bool drops = seed / 2 % 8 == 0;
    const char *value = drops ? "" : values[seed / 16 % COUNT_OF(values)];
    size_t from = seed / 256 % size, length = strlen(value);
    while (from < size && (drops ? data[from] != '\n' : !isdigit(data[from])))
        from++;
    size_t to = from + (from < size);
    while (to < size && (drops ? data[to] != '\n' : isdigit(data[to])))
        to++;
    if (size - (to - from) + length > most)
        return size;
    memmove(data + from + length, data + to, size - to);
    for (size_t i = 0; i < length; i++)
        data[from + i] = (uint8_t)value[i];
    return size - (to - from) + length;
}

static void read_with(void (*reporter)(Report *), int file, size_t choice) {
    static const char *names[] = {"a", "load"};
    static FILE *nowhere;
    if (!nowhere && !(nowhere = fopen("/dev/null", "w")))
        abort();
    TraceFilter filter = {0};
    if (choice % 5 == 0)
        filter = (TraceFilter){{names, 2}, {names, 1}, {1, 3}, {2, 9}};
    Report report = {.out = nowhere,
                     .json = choice % 2,
                     .accesses = true,
                     .cell = {"a", {3}, 1},
                     .order = (ProfileOrder)(choice % BY_COUNT)};
    lseek(file, 0, SEEK_SET);
    report.trace = trace_open(dup(file), "input", &filter);
    if (!report.trace->error)
        reporter(&report);
    trace_close(report.trace);
    free(report.refusal);
    free(report.warning);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static void (*const reporters[])(Report *) = {report_summary, report_list,     report_writers,
                                                  report_profile, export_perfetto, export_html};
    int file = memfd_create("trace", 0);
    if (file < 0 || write(file, data, size) != (ssize_t)size)
        abort();
    /* The size chooses the report and its options, so that a trace is a seed as it stands. */
    read_with(reporters[size % COUNT_OF(reporters)], file, size / COUNT_OF(reporters));
    close(file);
    return 0;
}

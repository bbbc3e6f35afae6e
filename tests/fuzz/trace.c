/* Any bytes as a trace, through the reader and every report.
 * Seeds: traces/?*.jsonl */
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "vm/trace/reports.h"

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
    /* The size chooses the options, so that a trace is a seed as it stands. */
    for (size_t i = 0; i < COUNT_OF(reporters); i++)
        read_with(reporters[i], file, size);
    close(file);
    return 0;
}

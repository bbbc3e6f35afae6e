/* One of the viewer's drawings as an SVG file. The viewer's own scripts make it, in Node.js. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "vm/host/filter.h"
#include "vm/trace/read/reports.h"

/* Made from web/drawing/save.js by embed.sh. */
extern const unsigned char drawing_script[];

static char *run_script(const Report *report, FILE *script, FILE *errors) {
    Range steps = report->trace->filter.steps;
    const char *arguments[] = {"node",
                               "--input-type=module",
                               "-",
                               report->subject ? report->subject : "",
                               report->rounds ? report->rounds : "",
                               steps.last ? "step" : "",
                               NULL};
    int status = host_filter(arguments, script, report->drawing, errors);
    if (status < 0)
        return xprintf("--svg needs Node.js 18 or later, and 'node' cannot be run: %s; the page of "
                       "--html saves the same drawings",
                       strerror(errno));
    if (!status)
        return NULL;
    char said[LONGEST_TEXT] = "";
    size_t length = fseek(errors, 0, SEEK_SET) == 0 ? fread(said, 1, sizeof said - 1, errors) : 0;
    return length ? printable(said) : xprintf("Node.js ended with exit code %d", status);
}

bool draw_svg(Report *report) {
    FILE *script = tmpfile(), *errors = tmpfile();
    report->drawing = tmpfile();
    bool opened = script && errors && report->drawing;
    if (opened)
        print_with_trace(report, script, (const char *)drawing_script);
    if (!opened || ferror(script))
        report->refusal = xprintf("cannot write a temporary file: %s", strerror(errno));
    else if (!report->trace->error)
        report->refusal = run_script(report, script, errors);
    if (script)
        fclose(script);
    if (errors)
        fclose(errors);
    return !report->refusal && !report->trace->error;
}

void export_svg(Report *report) {
    bool rewound = fseek(report->drawing, 0, SEEK_SET) == 0;
    for (int byte; rewound && (byte = getc(report->drawing)) != EOF;)
        putc(byte, report->out);
    if (!rewound || ferror(report->drawing))
        report->refusal = xprintf("cannot read a temporary file: %s", strerror(errno));
}

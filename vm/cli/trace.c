/* pram-vm trace */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "vm/cli/commands.h"
#include "vm/cli/tracing.h"
#include "vm/report/output.h"
#include "vm/trace/read/reports.h"

enum { DEFAULT_TOP = 15 };

typedef struct {
    bool list, profile;
    const char *cell, *order, *html, *svg, *perfetto;
    FilterArgs filter;
} Request;

typedef void Reporter(Report *report);

static ProfileOrder parse_order(const char *name) {
    static const char *const names[BY_COUNT] = {"time", "operations", "processors"};
    for (ProfileOrder order = 0; order < BY_COUNT; order++)
        if (strcmp(name, names[order]) == 0)
            return order;
    usage_error("--sort is time, operations or processors, not '%s'", name);
}

static Reporter *choose_report(const Request *request, Report *report) {
    bool list = request->list || report->accesses;
    if (list + request->profile + !!request->cell + !!request->html + !!request->svg +
            !!request->perfetto >
        1)
        usage_error("choose one of --list, --who, --profile, --html, --svg and --perfetto");
    if (!request->svg && (report->subject || report->rounds))
        usage_error("--draw and --rounds need --svg");
    if (report->rounds && strcmp(report->rounds, "all") != 0 && strcmp(report->rounds, "last") != 0)
        usage_error("--rounds is all or last, not '%s'", report->rounds);
    if (!request->profile && (request->order || report->top != DEFAULT_TOP))
        usage_error("--sort and --top need --profile");
    report->order = request->order ? parse_order(request->order) : BY_TIME;
    if (request->cell && !parse_cell_name(request->cell, &report->cell))
        usage_error("--who needs a cell such as size, a[3] or t[2][5], not '%s'", request->cell);
    return list                ? report_list
           : request->profile  ? report_profile
           : request->cell     ? report_writers
           : request->html     ? export_html
           : request->svg      ? export_svg
           : request->perfetto ? export_perfetto
                               : report_summary;
}

/* A line of 0 stands for the whole file. */
static Status refuse(const char *path, uint64_t line, const char *message) {
    Source source = {
        .path = path, .text = "", .first_line = line < INT32_MAX ? (int)line : INT32_MAX};
    report_error("file", (Place){&source, source.first_line, 1}, "%s", message);
    return STATUS_ERROR;
}

static Status refuse_output(const char *path) {
    report_error("file", (Place){0}, "cannot write %s: %s", path, strerror(errno ? errno : EIO));
    return STATUS_ERROR;
}

/* A filter that matches nothing is more likely a slip than a question. */
static void warn_of_misses(const Trace *trace) {
    if (trace->call.number && !trace->matched)
        remark(trace->name, "warning", "no call in it matches --op and --calls");
    Names arrays = trace->filter.arrays;
    bool known = !arrays.count;
    for (size_t i = 0; i < trace->array_count; i++)
        known |= names_hold(arrays, trace->arrays[i]->name);
    if (!known)
        remark(trace->name, "warning", "no array in it matches --array");
}

static Status conclude(const Report *report) {
    const Trace *trace = report->trace;
    if (trace->error)
        return refuse(trace->name, trace->line_number, trace->error);
    if (report->refusal)
        return refuse(trace->name, 0, report->refusal);
    if (ferror(report->out))
        return STATUS_ERROR;
    if (report->warning)
        remark(trace->name, "warning", report->warning);
    warn_of_misses(trace);
    if (!trace->end) {
        char *message = xprintf("the trace is cut off at line %" PRIu64 "; it was read up to there",
                                trace->line_number);
        remark(trace->name, "warning", message);
        free(message);
    }
    return STATUS_DONE;
}

static Status write_report(Reporter *reporter, Report *report, const char *path) {
    bool to_file = path && strcmp(path, "-") != 0;
    if (to_file && !may_overwrite(path))
        return STATUS_ERROR;
    /* A drawing that cannot be made must not empty the file of an earlier one. */
    if (reporter == export_svg && !draw_svg(report))
        return conclude(report);
    report->out = to_file ? fopen(path, "we") : stdout;
    if (!report->out)
        return refuse_output(path);
    reporter(report);
    bool lost = ferror(report->out);
    Status status = conclude(report);
    return to_file && (fclose(report->out) != 0 || lost) ? refuse_output(path) : status;
}

static Status read_trace(const char *path, const TraceFilter *filter, Reporter *reporter,
                         Report *report, const char *output) {
    bool piped = strcmp(path, "-") == 0;
    if (output && is_same_file(output, piped ? "/dev/stdin" : path))
        return refuse(output, 0, "this is the trace itself; give another file to write to");
    int descriptor = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return refuse(path, 0, strerror(errno));
    Trace *trace = report->trace = trace_open(descriptor, piped ? "<stdin>" : path, filter);
    Status status = trace->error ? refuse(trace->name, 0, trace->error)
                                 : write_report(reporter, report, output);
    trace_close(trace);
    return status;
}

static int trace(int argc, char **argv) {
    Request request = {0};
    Report report = {.top = DEFAULT_TOP};
    const Option options[] = {
        {"list", 'l', NULL, "list the calls and their steps", .flag = &request.list},
        {"accesses", 0, NULL, "list each read and write as well", .flag = &report.accesses},
        {"who", 0, "CELL", "list the writes to a cell, as in --who 'a[3]'", .text = &request.cell},
        {"profile", 0, NULL, "show the cost by proc and by line", .flag = &request.profile},
        {"sort", 0, "KEY", "time (the default), operations or processors", .text = &request.order},
        {"top", 0, "N", "rows in a profile (default 15; 0 for all)", .number = &report.top},
        {"html", 0, "OUT", "write a viewer that works offline", .text = &request.html},
        {"svg", 0, "OUT", "write a drawing for a slide; needs Node.js", .text = &request.svg},
        {"draw", 0, "NAME", "the view or array that --svg draws", .text = &report.subject},
        {"rounds", 0, "WHICH", "all rounds of a view, or the last", .text = &report.rounds},
        {"perfetto", 0, "OUT", "write Chrome trace JSON for Perfetto", .text = &request.perfetto},
        FILTER_OPTIONS("", request.filter),
        JSON_OPTION,
        {0},
    };
    TextList operands = parse_command_line(&trace_command, options, argc, argv);
    TraceFilter filter = parse_filter(&request.filter, "");
    Reporter *reporter = choose_report(&request, &report);
    report.json = json_output;
    Status status = read_trace(operands.items[0], &filter, reporter, &report,
                               request.html  ? request.html
                               : request.svg ? request.svg
                                             : request.perfetto);
    if (report.drawing)
        fclose(report.drawing);
    free(report.cell.name);
    free(report.refusal);
    free(report.warning);
    return (int)status;
}

const Command trace_command = {
    "trace",
    "FILE",
    "Summarise, search, profile or draw a recorded run",
    "'pram-vm run PROGRAM --trace FILE' records a trace. Without an option, this prints its\n"
    "summary. The filters apply to every kind of output, and - is standard input or output.\n",
    1,
    1,
    trace,
};

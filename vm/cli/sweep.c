/* pram-vm sweep */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/report/output.h"
#include "vm/sweep/batch.h"
#include "vm/sweep/charts.h"
#include "vm/sweep/store.h"

typedef struct {
    TextList operands, ops;
    const char *over, *shard, *csv, *html, *svg;
    bool merge, resume;
    ProgramArgs sources[MOST_PROGRAMS];
    MachineArgs machine;
    const Sweep *sweep;
} Request;

static bool is_standard_output(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static bool same_file(const char *a, const char *b) {
    struct stat first, second;
    if (!a || !b)
        return false;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static void check_outputs(const Request *request, const Sweep *sweep) {
    const char *outputs[] = {request->csv, request->html, sweep->out};
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        bool clashes = same_file(outputs[i], sweep->paths[1]);
        for (size_t k = 0; k < i; k++)
            clashes |= same_file(outputs[i], outputs[k]);
        for (size_t k = 0; k < request->operands.count; k++)
            clashes |= same_file(outputs[i], request->operands.items[k]);
        if (clashes)
            usage_error("'%s' is named twice, and would be overwritten", outputs[i]);
    }
    if (is_standard_output(sweep->out))
        usage_error("--out needs a file; --json prints the same lines");
    if (json_output && (is_standard_output(request->csv) || is_standard_output(request->html)))
        usage_error("--json takes standard output; give --csv and --html a file");
    if (request->resume && !sweep->out)
        usage_error("--resume needs the file to go on with, as --out FILE");
    if (sweep->out && !request->resume && store_has_content(sweep->out))
        usage_error("'%s' is not empty; add --resume to go on with it, or remove it", sweep->out);
}

static void read_shard(const char *text, Sweep *sweep) {
    const char *at = text;
    if (!parse_number(&at, &sweep->shard) || *at++ != '/' ||
        !parse_number(&at, &sweep->shard_count) || *at || sweep->shard < 1 ||
        sweep->shard > sweep->shard_count)
        usage_error("--shard needs I/K with I from 1 to K, such as 2/4, not '%s'", text);
}

static void read_request(const Request *request, Sweep *sweep) {
    check_outputs(request, sweep);
    if (request->merge) {
        if (request->over || request->shard || sweep->scenario || sweep->paths[1] ||
            sweep->trials || request->sources[0].defines.count)
            usage_error("--merge runs nothing, so it takes no --over, --shard, --scenario, "
                        "--against, --trials or -D");
        return;
    }
    if (request->operands.count > 1)
        usage_error("unexpected argument '%s'; use --against to compare two programs, or --merge "
                    "to join results",
                    request->operands.items[1]);
    if (!request->over)
        usage_error("'sweep' needs the sizes, as in --over n=2^8..2^16");
    const char *error = parse_sweep_values(request->over, &sweep->over);
    if (error)
        usage_error("--over %s: %s", request->over, error);
    read_shard(request->shard ? request->shard : "1/1", sweep);
    sweep->paths[0] = request->operands.items[0];
}

static Program *compile_at(void *context, size_t program, Word value) {
    const Request *request = context;
    return compile_program(request->sweep->paths[program], &request->sources[program],
                           &(Define){request->sweep->over.name, value});
}

/* False after reporting an error. */
static bool prepare(Request *request, Sweep *sweep) {
    sweep->compile_at = compile_at;
    sweep->context = request;
    Program *programs[MOST_PROGRAMS] = {0};
    bool good = true;
    for (size_t i = 0; good && i < MOST_PROGRAMS && sweep->paths[i]; i++) {
        if (i > 0)
            request->sources[i] = args_for_other(sweep->paths[i], request->sources, &sweep->arena);
        programs[i] = load_program(sweep->paths[i], &request->sources[i],
                                   &(Define){sweep->over.name, sweep->over.items[0]});
        good = programs[i];
        if (good)
            sweep->options[i] = machine_options(&request->machine, programs[i]);
    }
    good = good && sweep_begin(sweep, (const Program *const *)programs);
    for (size_t i = 0; i < MOST_PROGRAMS; i++)
        program_free(programs[i]);
    return good;
}

static bool read_results(Results *results, const char *path) {
    Place place = {&(Source){.path = path, .text = "", .first_line = 1}, 0, 1};
    char *error = results_read(results, path, &place.line);
    bool good = !error;
    if (error && place.line)
        report_error("file", place, "%s", error);
    else if (error)
        report_error("file", (Place){0}, "cannot read %s: %s", path, error);
    free(error);
    return good;
}

/* Gathers the results that exist before any run. False after reporting an error. */
static bool gather(Request *request, Sweep *sweep) {
    bool good = request->merge || prepare(request, sweep);
    for (size_t i = 0; good && request->merge && i < request->operands.count; i++)
        good = read_results(&sweep->results, request->operands.items[i]);
    if (good && request->resume && store_has_content(sweep->out))
        good = read_results(&sweep->results, sweep->out);
    if (good && !sweep->results.header) {
        report_error("file", (Place){0}, "%s holds no results", request->operands.items[0]);
        return false;
    }
    for (size_t i = 0; good && i < request->ops.count; i++) {
        good = row_op(results_program(&sweep->results, 0), request->ops.items[i]);
        if (!good)
            report_error("usage", (Place){0}, "there is no op '%s'", request->ops.items[i]);
    }
    return good;
}

static bool cannot_write(const char *path) {
    report_error("file", (Place){0}, "cannot write %s: %s", path,
                 errno == EBUSY ? "another sweep is writing to it" : strerror(errno));
    return false;
}

/* Tried before the runs, so that a mistyped path does not cost them. */
static bool is_writable(const char *path) {
    if (!path || is_standard_output(path))
        return true;
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISDIR(status.st_mode))
        return access(path, W_OK) == 0 || cannot_write(path);
    FILE *file = fopen(path, "a");
    return (file && fclose(file) == 0) || cannot_write(path);
}

static bool make_folder(const char *path) {
    return !path ||
           ((mkdir(path, ACCESSPERMS) == 0 || errno == EEXIST) && access(path, W_OK | X_OK) == 0) ||
           cannot_write(path);
}

static bool close_output(FILE *file, const char *path) {
    bool written = file && !ferror(file);
    return (file && fclose(file) == 0 && written) || cannot_write(path);
}

static bool write_report(const char *path, Report *report, void (*print)(FILE *, Report *)) {
    if (!path)
        return true;
    FILE *file = is_standard_output(path) ? stdout : fopen(path, "w");
    if (file)
        print(file, report);
    return file == stdout || close_output(file, path);
}

static bool write_picture(const char *folder, Report *report, const char *op) {
    const char *path = arena_printf(&report->arena, "%s/%s.svg", folder, op ? op : "shared-words");
    FILE *file = fopen(path, "w");
    if (file) {
        Charts charts = charts_of(report, op);
        print_plots(file, charts.plots, charts.count);
        charts_free(&charts);
    }
    return close_output(file, path);
}

static bool write_reports(const Request *request, const Results *results) {
    Report report = report_new(results, request->ops.items, request->ops.count);
    if (!json_output && !is_standard_output(request->csv) && !is_standard_output(request->html))
        print_sweep_table(stdout, &report);
    flush_output();
    bool good = write_report(request->csv, &report, print_sweep_csv);
    good &= write_report(request->html, &report, print_sweep_page);
    for (size_t i = 0; request->svg && good && i <= report.op_count; i++)
        good = write_picture(request->svg, &report, i < report.op_count ? report.ops[i] : NULL);
    report_free(&report);
    return good;
}

static Status check_merged(const Results *results) {
    size_t missing = results_missing(results);
    if (missing)
        report_error("file", (Place){0},
                     "%zu of the sweep's runs %s no row; a shard is missing or did not finish",
                     missing, missing == 1 ? "has" : "have");
    return missing ? STATUS_ERROR : STATUS_DONE;
}

static Status carry_out(Request *request, Sweep *sweep) {
    if (!gather(request, sweep) || !is_writable(request->csv) || !is_writable(request->html) ||
        !make_folder(request->svg))
        return STATUS_ERROR;
    FILE *store = sweep->out ? store_open(sweep->out, &sweep->results) : NULL;
    if (sweep->out && !store) {
        cannot_write(sweep->out);
        return STATUS_ERROR;
    }
    if (json_output)
        print_results(stdout, &sweep->results, false);

    Status status = request->merge ? check_merged(&sweep->results) : run_batch(sweep, store);
    bool good = !store || fclose(store) == 0 || status || cannot_write(sweep->out);
    good &= write_reports(request, &sweep->results);
    return status || good ? status : STATUS_ERROR;
}

static int run_sweep(int argc, char **argv) {
    static Sweep sweep; /* static, since a usage error leaves from here */
    Request request = {.sweep = &sweep};
    const Option options[] = {
        {"over", 0, "NAME=VALUES", "the param to vary, as in n=2^8..2^20", .text = &request.over},
        {"scenario", 0, "NAME", "run this scenario (default: sweep, or the first)",
         .text = &sweep.scenario},
        {"against", 0, "OTHER", "compare with this program, and find the crossover",
         .text = &sweep.paths[1]},
        {"trials", 0, "K", "run with K seeds at each value, and show the spread",
         .count = &sweep.trials},
        PROGRAM_OPTIONS(request.sources[0]),
        JSON_OPTION,
        {"out", 'o', "FILE", "store each row in FILE as it is finished", .text = &sweep.out},
        {"resume", 0, NULL, "keep the rows in that file and do the rest", .flag = &request.resume},
        {"csv", 0, "FILE", "write CSV; - is standard output", .text = &request.csv},
        {"html", 0, "FILE", "write one page with log-log plots", .text = &request.html},
        {"svg", 0, "DIR", "write each op's plots to DIR/OP.svg", .text = &request.svg},
        {"op", 0, "NAME", "report only this op; may be repeated", .list = &request.ops},
        {"jobs", 'j', "N", "runs at a time (default: the cores)", .count = &sweep.workers},
        {"shard", 0, "I/K", "do only part I of K, from 1", .text = &request.shard},
        {"merge", 0, NULL, "run nothing, and join the given files of results",
         .flag = &request.merge},
        MACHINE_OPTIONS(request.machine),
        {0},
    };
    request.operands = parse_command_line(&sweep_command, options, argc, argv);
    read_request(&request, &sweep);
    Status status = carry_out(&request, &sweep);
    sweep_free(&sweep);
    return (int)status;
}

const Command sweep_command = {
    "sweep",
    "PROGRAM | --merge RESULTS...",
    "Run a scenario at many sizes, and plot its costs beside the bounds",
    "A range A..B doubles, A..B*4 multiplies by 4 and A..B+1 adds 1; commas join values.\n"
    "Example: pram-vm sweep lce/lce.pram --over n=2^8..2^12 --against lce/naive.pram --html "
    "a.html\n",
    1,
    INT_MAX,
    run_sweep,
};

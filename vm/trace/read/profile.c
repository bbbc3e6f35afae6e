/* Where the time and the processors go: by proc and by source line. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <uthash.h>

#include "compiler/support/text.h"
#include "vm/trace/read/reports.h"

enum { SOURCE_WIDTH = 60 };

typedef struct {
    Figure by[BY_COUNT]; /* time and operations add up; processors is a maximum */
    Figure active;
} Usage;

typedef struct {
    const char *key;
    Place place; /* of a line */
    Usage total;
    Figure own_time, rank;
    const TraceInstr *counted; /* the latest, since a proc can be on a chain of calls twice */
    UT_hash_handle hh;
} Entry;

typedef struct {
    Usage *instrs; /* by id */
    size_t instr_count;
    Usage whole;
    Entry *procs, *lines;
    Arena arena;
} Profile;

static void add_usage(Usage *sum, const Usage *part) {
    sum->by[BY_TIME] += part->by[BY_TIME];
    sum->by[BY_OPERATIONS] += part->by[BY_OPERATIONS];
    sum->by[BY_PROCESSORS] = fmaxl(sum->by[BY_PROCESSORS], part->by[BY_PROCESSORS]);
    sum->active = fmaxl(sum->active, part->active);
}

static void count_step(Profile *profile, const TraceStep *step) {
    while (profile->instr_count <= step->instr->id)
        APPEND(profile->instrs, profile->instr_count, (Usage){0});
    Usage usage = {{1, (Figure)step->active, step->reserved}, (Figure)step->active};
    add_usage(&profile->instrs[step->instr->id], &usage);
    add_usage(&profile->whole, &usage);
}

static Entry *charge(Profile *profile, Entry **table, const char *key, const TraceInstr *instr) {
    Entry *entry;
    HASH_FIND_STR(*table, key, entry);
    if (!entry) {
        entry = ARENA_NEW(&profile->arena, Entry);
        entry->key = arena_printf(&profile->arena, "%s", key);
        HASH_ADD_KEYPTR(hh, *table, entry->key, strlen(key), entry);
    }
    if (entry->counted != instr)
        add_usage(&entry->total, &profile->instrs[instr->id]);
    entry->counted = instr;
    return entry;
}

static void charge_instr(Profile *profile, const TraceInstr *instr) {
    for (const TraceProc *proc = instr->proc; proc; proc = proc->caller) {
        Entry *entry = charge(profile, &profile->procs, proc->name, instr);
        if (proc == instr->proc)
            entry->own_time += profile->instrs[instr->id].by[BY_TIME];
    }
    char key[32];
    snprintf(key, sizeof key, "%d:%d", instr->place.source->id, instr->place.line);
    charge(profile, &profile->lines, key, instr)->place = instr->place;
}

static int by_rank(const Entry *a, const Entry *b) {
    return (a->rank < b->rank) - (a->rank > b->rank);
}

static void sort_table(Entry **table, ProfileOrder order) {
    for (Entry *entry = *table; entry; entry = entry->hh.next)
        entry->rank = entry->total.by[order];
    HASH_SORT(*table, by_rank);
}

static void print_json_entry(FILE *out, const Entry *entry) {
    const Usage *usage = &entry->total;
    JsonWriter json = json_begin_line(out);
    if (entry->place.source) {
        json_put_text(&json, "file", entry->place.source->path);
        json_put_word(&json, "line", entry->place.line);
    } else {
        json_put_text(&json, "proc", entry->key);
        json_put_figure(&json, "own_time", entry->own_time);
    }
    json_put_figure(&json, "time", usage->by[BY_TIME]);
    json_put_figure(&json, "operations", usage->by[BY_OPERATIONS]);
    json_put_figure(&json, "active", usage->active);
    json_put_figure(&json, "processors", usage->by[BY_PROCESSORS]);
    json_end_line(&json);
}

static void print_line(FILE *out, const Trace *trace, Place place) {
    char *name = short_place(place);
    fprintf(out, "%s  ", name);
    free(name);
    size_t bytes = 0;
    const char *text = trace_line(trace, place, &bytes);
    if (!text)
        return;
    size_t indent = strspn(text, " \t"), shown = whole_characters(text + indent, SOURCE_WIDTH);
    text_print(out, text + indent, bytes - indent < shown ? bytes - indent : shown);
    fputs(bytes - indent > shown ? "..." : "", out);
}

static void print_entry(const Report *report, const Entry *entry, const Usage *whole) {
    FILE *out = report->out;
    const Usage *usage = &entry->total;
    for (ProfileOrder by = BY_TIME; by <= BY_OPERATIONS; by++)
        fprintf(out, "%11s %5.1Lf%% ", figure_text(usage->by[by]).text,
                100 * usage->by[by] / fmaxl(whole->by[by], 1));
    fprintf(out, "%9s %13s  ", figure_text(usage->active).text,
            figure_text(usage->by[BY_PROCESSORS]).text);
    if (entry->place.source)
        print_line(out, report->trace, entry->place);
    else
        fprintf(out, "%8s  %s", figure_text(entry->own_time).text, entry->key);
    fputc('\n', out);
}

static void print_table(const Report *report, const Profile *profile, const Entry *entry,
                        const char *heading) {
    size_t count = HASH_COUNT(entry), shown = 0;
    if (!report->json)
        fprintf(report->out, "%11s %18s %16s %13s  %s\n", "time", "operations", "active",
                "processors", heading);
    for (; entry && (!report->top || shown < report->top); entry = entry->hh.next, shown++) {
        if (report->json)
            print_json_entry(report->out, entry);
        else
            print_entry(report, entry, &profile->whole);
    }
    if (shown < count && !report->json)
        fprintf(report->out, "and %zu more (--top 0 shows all)\n", count - shown);
}

void report_profile(Report *report) {
    Trace *trace = report->trace;
    Profile profile = {0};
    if (trace->level == LEVEL_OPS) {
        report->refusal = xstrdup("it holds no steps; record it with --trace-level steps");
        return;
    }
    while (trace_next(trace))
        if (trace->kind == RECORD_STEP)
            count_step(&profile, &trace->step);
    for (size_t i = 0; i < profile.instr_count; i++)
        if (profile.instrs[i].by[BY_TIME] > 0)
            charge_instr(&profile, trace->instrs[i]);
    sort_table(&profile.procs, report->order);
    sort_table(&profile.lines, report->order);
    print_table(report, &profile, profile.procs, "own time  proc");
    fputs(report->json ? "" : "\n", report->out);
    print_table(report, &profile, profile.lines, "line");
    if (!profile.procs)
        report->warning = xstrdup("no step of the chosen calls is recorded");
    else if (trace->lacks_steps && trace->cut_count)
        report->warning = xstrdup("it was cut, and only the recorded steps are counted");
    HASH_CLEAR(hh, profile.procs);
    HASH_CLEAR(hh, profile.lines);
    free(profile.instrs);
    arena_free(&profile.arena);
}

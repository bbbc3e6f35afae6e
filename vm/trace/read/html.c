/* The viewer with a trace inside, as one file. The records are gzipped and in base64, which keeps
 * the file small and leaves nothing of a user's text that a browser could take for markup. */
#define ZLIB_CONST
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "vm/trace/read/reports.h"

/* Made from web/viewer/ by embed.sh. */
extern const unsigned char viewer_page[];
static const char DATA_MARK[] = "@TRACE@";

/* What a browser is given, in bytes of records. Each kind of detail has its own allowance. */
enum { ACCESSES, STEPS, VIEWS, EVERYTHING, ALLOWANCES };
static const struct {
    const char *what;
    uint64_t bytes;
} allowances[ALLOWANCES] = {
    {"accesses", 16 << 20}, {"steps", 32 << 20}, {"views", 16 << 20}, {"everything", 96 << 20}};

enum { GZIP_WINDOW = 15 + 16, MEMORY_LEVEL = 8, BYTES_PER_LINE = 57 };

typedef struct {
    Report *report;
    FILE *out;
    z_stream stream;
    unsigned char packed[BYTES_PER_LINE * 64];
    uint64_t used[ALLOWANCES];
    bool spent[ALLOWANCES];
} Page;

static void print_base64(FILE *out, const unsigned char *bytes, size_t count) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < count; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < count ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            fputc(at + i <= count ? digits[group >> (18 - 6 * i) & 63] : '=', out);
        if ((at + 3) % BYTES_PER_LINE == 0)
            fputc('\n', out);
    }
}

static void empty_buffer(Page *page) {
    if (page->stream.next_out)
        print_base64(page->out, page->packed, sizeof page->packed - page->stream.avail_out);
    page->stream.next_out = page->packed;
    page->stream.avail_out = sizeof page->packed;
}

static void pack(Page *page, const char *text, size_t length, int flush) {
    page->stream.next_in = (const unsigned char *)text;
    page->stream.avail_in = (uInt)length;
    do {
        if (!page->stream.avail_out)
            empty_buffer(page);
        deflate(&page->stream, flush);
    } while (!page->stream.avail_out);
}

static void put_line(Page *page, const char *text, size_t length) {
    pack(page, text, length, Z_NO_FLUSH);
    pack(page, "\n", 1, Z_NO_FLUSH);
}

static void put_cut(Page *page, const char *what, const char *message) {
    char *line;
    size_t length;
    FILE *out = open_text(&line, &length);
    print_cut_record(out, what, message);
    close_text(out);
    pack(page, line, length, Z_NO_FLUSH);
    free(line);
}

/* Charges the latest record to an allowance; false once that is spent. */
static bool afford(Page *page, int allowance) {
    Report *report = page->report;
    page->used[allowance] += report->trace->line.length;
    if (!page->spent[allowance] && page->used[allowance] > allowances[allowance].bytes) {
        page->spent[allowance] = true;
        char *message = xprintf("the page leaves out %s from call %" PRIu64 " on; choose a part "
                                "with --calls, --op, --steps or --array",
                                allowances[allowance].what, report->trace->call.number);
        put_cut(page, allowances[allowance].what, message);
        free(report->warning);
        report->warning = message;
    }
    return !page->spent[allowance];
}

static bool fits(Page *page, RecordKind kind) {
    bool lanes = kind == RECORD_READ || kind == RECORD_WRITE || kind == RECORD_COMPUTE;
    if (kind == RECORD_END)
        return true;
    if (page->spent[EVERYTHING] || (lanes && (page->spent[STEPS] || !afford(page, ACCESSES))) ||
        (kind == RECORD_STEP && !afford(page, STEPS)) ||
        ((kind == RECORD_VIEW || kind == RECORD_ROW) && !afford(page, VIEWS)))
        return false;
    return afford(page, EVERYTHING);
}

static void put_records(Report *report, FILE *out) {
    Trace *trace = report->trace;
    Page page = {.report = report, .out = out};
    if (deflateInit2(&page.stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) != Z_OK)
        out_of_memory();
    do {
        if (fits(&page, trace->kind))
            put_line(&page, trace->line.text, trace->line.length);
    } while (!ferror(out) && trace_next(trace));
    pack(&page, "", 0, Z_FINISH);
    empty_buffer(&page);
    deflateEnd(&page.stream);
}

void print_with_trace(Report *report, FILE *out, const char *text) {
    const char *mark = strstr(text, DATA_MARK);
    fwrite(text, 1, (size_t)(mark - text), out);
    put_records(report, out);
    fputs(mark + strlen(DATA_MARK), out);
}

void export_html(Report *report) {
    print_with_trace(report, report->out, (const char *)viewer_page);
}

/* Any bytes as a script, from text and from a stream, and as each kind of data file.
 *
 * Seeds: tests/fuzz/scripts/[a-z]*
 *
 * Link: -Wl,--wrap=text_read_file,--wrap=bytes_read_file */
#include <stdlib.h>
#include <string.h>

#include "compiler/compile.h"
#include "compiler/support/text.h"
#include "tests/fuzz/fence.h"
#include "vm/report/describe.h"
#include "vm/script/data.h"
#include "vm/script/script.h"

static const char ops[] = "op load(xs[])\nend\n"
                          "op insert(at, symbol)\nend\n"
                          "op delete(at)\nend\n"
                          "op lcp(i, j)\nreturn i\nend\n"
                          "op length()\nreturn 0\nend\n"
                          "op echo(xs[], k)\nreturn xs\nend\n";

static Program *program;
static FILE *sink;

static void read_all(Script *script) {
    for (ScriptLine line; script_next(script, program, NULL, &line); script_line_free(&line)) {
        if (line.error) {
            print_message(sink, line.error_place, "error", line.error, true);
            print_json_problem(sink,
                               &(Problem){"script", line.error, line.error_place, NULL, NULL});
        } else {
            char *call = call_text(&line.call);
            print_message(sink, line.call.place, "note", call, false);
            free(call);
        }
        fprintf(sink, "%f", script_progress(script));
    }
    script_close(script);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    if (!program) {
        program = compile(&(CompileOptions){.path = "ops.pram", .text = ops});
        sink = fopen("/dev/null", "w");
    }
    FILE *stream = length ? fmemopen((void *)bytes, length, "rb") : NULL;
    if (stream) {
        FILE *real = stdin;
        stdin = stream;
        read_all(script_open("-", NULL));
        stdin = real;
        fclose(stream);
    }
    char *error = NULL, *text = text_decode((const char *)bytes, length, &error);
    if (text)
        read_all(script_from_text(SOURCE_TREE "/tests/fuzz/scripts/text", text));
    for (DataFormat format = DATA_TEXT; format < DATA_FORMATS; format++) {
        DataFile file = {"data.gz", format, .room = 1 << 18};
        parse_data(&file, memcpy(xcalloc(length, 1), bytes, length), length);
        value_free(&file.list);
        free(file.error);
        free(file.warning);
    }
    free(text);
    free(error);
    return 0;
}

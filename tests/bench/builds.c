/* The contestants that are a whole pram-vm, this build's or another's, on the same program text. */
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/bench/contestants.h"
#include "vm/engine/chance.h"

#define LIBRARY SOURCE_TREE "/pram-programs"

enum { HALF = 1 << 13, UPDATES = 600 };

/* The script states the answers that it expects. Returns the CPU time. */
static double run_script(const char *pram_vm, const char *arguments, const char *script) {
    char path[] = "bench-script-XXXXXX";
    int file = mkstemp(path);
    if (file < 0 || dprintf(file, "%s", script) < 0 || close(file) != 0)
        give_up("cannot write a script in the current folder");
    char *command =
        xprintf("'%s' run %s %s --threads 1 --summary >/dev/null", pram_vm, arguments, path);
    double start = children_seconds();
    int status = system(command);
    unlink(path);
    if (status != 0)
        give_up("%s failed", command);
    free(command);
    return children_seconds() - start;
}

Result build_loop(Setting setting) {
    uint64_t a[1024] = {0}, x = 1;
    for (uint64_t i = 0; i < (uint64_t)setting.n; i++) {
        x = x * 31 + a[i & 1023] + i;
        if (i & 3)
            a[x & 1023] = i;
    }
    char *script = xprintf("churn %" PRId64 " => %" PRId64 "\n", setting.n, (Word)x);
    double seconds = run_script(setting.name, "'" SOURCE_TREE "/tests/bench/loop.pram'", script);
    free(script);
    return (Result){.seconds = seconds};
}

/* Random DNA, twice; each symbol that is deleted is put back. */
static char *lce_edits(int updates) {
    char text[HALF + 1] = "", *script;
    uint64_t state = 1;
    for (int i = 0; i < HALF; i++)
        text[i] = "ACGT"[random_below(&state, 4)];
    size_t length;
    FILE *out = open_text(&script, &length);
    fprintf(out, "load \"%s%s\"\n", text, text);
    for (int done = 0; done < updates; done += 2) {
        int i = (int)random_below(&state, (Word)2 * HALF);
        fprintf(out, "delete %d\ninsert %d %d\n", i + 1, i + 1, text[i % HALF]);
    }
    fprintf(out, "lcp 1 %d => %d\n", HALF + 1, HALF);
    close_text(out);
    return script;
}

static Result time_updates(const char *folder, const char *program, Setting setting) {
    char *arguments = xprintf("'%s/%s' -I '%s' -D n=%" PRId64, folder, program, folder, setting.n);
    char *loading = lce_edits(0), *editing = lce_edits(UPDATES);
    double seconds =
        run_script(setting.name, arguments, editing) - run_script(setting.name, arguments, loading);
    free(arguments);
    free(loading);
    free(editing);
    return (Result){.seconds = seconds / UPDATES};
}

Result build_lce_update(Setting setting) {
    const char *folder = getenv("OTHER_PROGRAMS");
    return time_updates(folder && *folder ? folder : LIBRARY, "lce/lce.pram", setting);
}

Result build_lean_update(Setting setting) {
    return time_updates(LIBRARY, "lce/lean.pram", setting);
}

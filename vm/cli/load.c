#include "vm/cli/load.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "compiler/support/text.h"
#include "vm/host/threads.h"
#include "vm/report/output.h"

static volatile sig_atomic_t interrupted;

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

/* A program that runs where it was built uses the library in its source tree, and an installed one
 * finds its own even if the prefix has been moved. */
char *library_folder(void) {
    const char *chosen = getenv("PRAM_LIBRARY");
    if (chosen && *chosen)
        return xstrdup(chosen);
    char self[PATH_MAX] = "";
    char *folder = NULL;
    if (readlink("/proc/self/exe", self, sizeof self - 1) > 0) {
        char *stamp = path_beside(self, "config.status");
        char *near =
            path_beside(self, exists(stamp) ? LIBRARY_IN_TREE : "../share/pram-vm/programs");
        folder = realpath(near, NULL);
        free(stamp);
        free(near);
    }
    return folder ? folder : xstrdup(LIBRARY_INSTALLED);
}

static Define parse_define(Arena *arena, const char *text) {
    const char *equals = strchr(text, '=');
    if (!equals || equals == text)
        usage_error("-D needs NAME=VALUE, not '%s'", text);
    Define define = {arena_strndup(arena, text, (size_t)(equals - text)), 0};
    const char *value = equals + 1;
    if (!parse_number(&value, &define.value) || *value)
        usage_error("-D %s needs a number that fits in a word, such as 1000 or 2^16, not '%s'",
                    define.name, equals + 1);
    return define;
}

Define *parse_defines(TextList texts, Arena *arena) {
    Define *defines = arena_alloc(arena, texts.count + 1, sizeof *defines);
    for (size_t i = 0; i < texts.count; i++)
        defines[i] = parse_define(arena, texts.items[i]);
    return defines;
}

Program *compile_file(void *file, const Define *defines, size_t count) {
    const char *path = ((const ProgramFile *)file)->path;
    TextList given = ((const ProgramFile *)file)->folders;
    Arena arena = {0};
    size_t folder_count = given.count;
    const char **folders = arena_alloc(&arena, folder_count + 1, sizeof *folders);
    for (size_t i = 0; i < folder_count; i++)
        folders[i] = given.items[i];
    folders[folder_count++] = arena_adopt(&arena, library_folder());

    const char *found = path;
    for (size_t i = 0; i < folder_count && path[0] != '/' && !exists(found); i++)
        found = arena_printf(&arena, "%s/%s", folders[i], path);
    Program *program = compile(&(CompileOptions){.path = exists(found) ? found : path,
                                                 .defines = defines,
                                                 .define_count = count,
                                                 .folders = folders,
                                                 .folder_count = folder_count});
    arena_free(&arena);
    return program;
}

Program *compile_program(const char *path, const ProgramArgs *args, const Define *extra) {
    static Arena arena; /* static, since a usage error leaves from here */
    Define *defines = parse_defines(args->defines, &arena);
    size_t count = args->defines.count;
    if (extra)
        defines[count++] = *extra;
    Program *program = compile_file(&(ProgramFile){path, args->folders}, defines, count);
    arena_free(&arena);
    return program;
}

Program *load_program(const char *path, const ProgramArgs *args, const Define *extra) {
    Program *program = compile_program(path, args, extra);
    if (!program->error_count)
        return program;
    report_compile_errors(program);
    program_free(program);
    return NULL;
}

ProgramArgs args_for_other(const char *path, const ProgramArgs *args, Arena *arena) {
    const TextList *all = &args->defines;
    ProgramArgs other = {.folders = args->folders};
    Program *program = compile_program(path, &other, NULL);
    other.defines.items = arena_alloc(arena, all->count, sizeof(char *));
    for (size_t i = 0; i < all->count; i++) {
        for (size_t k = 0; k < program->param_count; k++) {
            size_t length = strlen(program->params[k]->name);
            if (strncmp(all->items[i], program->params[k]->name, length) == 0 &&
                all->items[i][length] == '=') {
                other.defines.items[other.defines.count++] = all->items[i];
                break;
            }
        }
    }
    program_free(program);
    return other;
}

static void note_interrupt(int signal_number) {
    interrupted = signal_number;
}

bool was_interrupted(void) {
    return interrupted;
}

MachineOptions machine_options(const MachineArgs *args, const Program *program) {
    MachineOptions options = args->options;
    options.model = args->model ? model_named(args->model) : program ? program->model : MODEL_COUNT;
    if (args->model && options.model == MODEL_COUNT) {
        static char *message;
        message = model_explain_missing(args->model);
        usage_error("%s", message);
    }
    options.threads = args->threads > MAX_THREADS ? MAX_THREADS : (int)args->threads;
    options.interrupt = &interrupted;
    struct sigaction action = {.sa_handler = note_interrupt};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return options;
}

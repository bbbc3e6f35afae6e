/* Finding, reading and parsing the files of a program. */
#include "compiler/lower/lower.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "compiler/support/text.h"

typedef struct File {
    dev_t device;
    ino_t inode;
    const char *opened_as;
    const Source *source;
    Stmt *items;
} File;

/* The path without "folder/../", for messages. */
static const char *tidy_path(Arena *arena, const char *path) {
    char *tidy = arena_adopt(arena, text_sanitize(path));
    for (char *up = strstr(tidy, "/../"); up; up = strstr(up + 1, "/../")) {
        char *folder = up;
        while (folder > tidy && folder[-1] != '/')
            folder--;
        if (folder == up || *folder == '.')
            continue;
        memmove(folder, up + 4, strlen(up + 4) + 1);
        up = folder > tidy + 1 ? folder - 2 : tidy;
    }
    return tidy;
}

static bool add_file(Lowering *l, Instance *instance, const char *path, const char *text,
                     const struct stat *status) {
    Program *program = l->program;
    Source *source = ARENA_NEW(&program->arena, Source);
    *source = (Source){.path = tidy_path(&program->arena, path),
                       .text = arena_strndup(&program->arena, text, strlen(text)),
                       .first_line = 1,
                       .id = (int)program->source_count};
    APPEND(program->sources, program->source_count, source);
    size_t errors = program->error_count;
    File file = {status->st_dev, status->st_ino, arena_printf(&l->scratch, "%s", path), source,
                 parse_source(program, &l->scratch, source)};
    APPEND(l->files, l->file_count, file);
    for (size_t i = errors; i < program->error_count; i++)
        program->errors[i].site = instance->site;
    instance->source = source;
    instance->items = file.items;
    /* What a broken file declares is unknown, so further errors would be noise. */
    l->abandoned |= program->error_count > errors;
    return !l->abandoned;
}

static bool read_file(Lowering *l, Instance *instance, const char *path, Place place) {
    struct stat status = {0};
    bool exists = stat(path, &status) == 0;
    for (size_t i = 0; exists && i < l->file_count; i++) {
        if (l->files[i].device == status.st_dev && l->files[i].inode == status.st_ino) {
            instance->source = l->files[i].source;
            instance->items = l->files[i].items;
            return true;
        }
    }
    char *error = NULL, *text = text_read_file(path, MAX_SOURCE_BYTES, &error);
    if (!text)
        report(l, place, "cannot read %s: %s", tidy_path(&l->scratch, path), error);
    bool loaded = text && add_file(l, instance, path, text, &status);
    free(error);
    free(text);
    return loaded;
}

bool load_main_file(Lowering *l, Instance *instance) {
    const CompileOptions *options = l->options;
    if (options->text)
        return add_file(l, instance, options->path, options->text, &(struct stat){0});
    return read_file(l, instance, options->path, (Place){0});
}

static bool is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool load_used_file(Lowering *l, Instance *instance, const char *name, Place place) {
    /* Errors quote the lines of a file, so `use` must not open just any. */
    const char *suffix = strrchr(name, '.');
    if (!suffix || strcmp(suffix, ".pram") != 0) {
        report(l, place, "'use' reads only files whose names end in .pram");
        return false;
    }
    const char *user = l->files[place.source->id].opened_as;
    const char *path = arena_adopt(&l->scratch, path_beside(user, name));
    for (size_t i = 0; !is_regular_file(path); i++) {
        if (i == l->options->folder_count) {
            report(l, place, "cannot find %s beside this file, on -I or in the library", name);
            return false;
        }
        path = arena_printf(&l->scratch, "%s/%s", l->options->folders[i], name);
    }
    return read_file(l, instance, path, place);
}

void free_files(Lowering *l) {
    free(l->files);
}

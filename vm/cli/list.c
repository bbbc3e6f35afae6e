/* pram-vm list. Files are parsed but not compiled, which for the largest would take a while. */
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "compiler/program/limits.h"
#include "compiler/support/text.h"
#include "compiler/syntax/ast.h"
#include "vm/cli/commands.h"
#include "vm/cli/load.h"
#include "vm/report/output.h"

typedef struct {
    Arena arena;
    const char *library;
    const char *wanted;  /* what a path or a summary must contain */
    const char *heading; /* the folder of the latest program */
    size_t count;
    Status status;
} Listing;

/* Paths are relative to the library, and a folder's is empty or ends in a slash. */
typedef struct {
    const char *folder, *path, *summary, *model;
    const char **ops;
    size_t op_count;
} Entry;

/* The first paragraph of the comment that opens a file, as one line. */
static char *opening_comment(Arena *arena, const char *text) {
    char *words = arena_alloc(arena, strlen(text) + 1, 1), *end = words;
    for (text += strspn(text, " \t\n"); *text == '#'; text += strspn(text, " \t")) {
        text += strspn(text, "# \t");
        if (*text == '\n' && end > words)
            break;
        while (*text && *text != '\n') {
            size_t length = strcspn(text, " \t\n");
            if (end > words)
                *end++ = ' ';
            end = (char *)memcpy(end, text, length) + length;
            text += length + strspn(text + length, " \t");
        }
        text += *text == '\n';
    }
    return words;
}

/* A full stop before a small letter ends an abbreviation, not the sentence. */
static char *first_sentence(char *words) {
    char *stop = strstr(words, ". ");
    while (stop && islower((unsigned char)stop[2]))
        stop = strstr(stop + 1, ". ");
    if (stop)
        stop[1] = '\0';
    return words;
}

static void print_line(const char *indent, const char *text) {
    fputs(indent, stdout);
    text_print(stdout, text, strlen(text));
    putchar('\n');
}

static void print_entry(Listing *listing, const Entry *entry) {
    if (listing->heading != entry->folder) {
        if (listing->heading)
            putchar('\n');
        print_line("", *entry->folder ? entry->folder : "./");
        listing->heading = entry->folder;
    }
    print_line("  ", entry->path);
    if (*entry->summary)
        print_line("      ", entry->summary);
    printf("      model %s; ops:", entry->model);
    for (size_t i = 0; i < entry->op_count; i++)
        printf("%s %s", i ? "," : "", entry->ops[i]);
    putchar('\n');
}

static void print_json_entry(const Entry *entry) {
    JsonWriter json = json_begin_line(stdout);
    json_put_text(&json, "path", entry->path);
    json_put_text(&json, "summary", entry->summary);
    json_put_text(&json, "model", entry->model);
    json_open_list(&json, "ops");
    for (size_t i = 0; i < entry->op_count; i++)
        json_put_text(&json, NULL, entry->ops[i]);
    json_end_line(&json);
}

static void describe(Listing *listing, Entry entry, const Stmt *items) {
    entry.model = model_names[MODEL_COMMON];
    for (const Stmt *item = items; item; item = item->next) {
        if (item->kind == STMT_MODEL)
            entry.model = item->name;
        else if (item->kind == STMT_ROUTINE && item->routine == ROUTINE_OP)
            APPEND(entry.ops, entry.op_count, item->name);
    }
    bool wanted =
        strcasestr(entry.path, listing->wanted) || strcasestr(entry.summary, listing->wanted);
    if (wanted && entry.op_count) {
        listing->count++;
        if (json_output)
            print_json_entry(&entry);
        else
            print_entry(listing, &entry);
    }
    free(entry.ops);
}

static void report_unreadable(Listing *listing, const char *path, const char *reason) {
    report_error("file", (Place){0}, "cannot read %s: %s", path, reason);
    listing->status = STATUS_ERROR;
}

static void list_file(Listing *listing, const char *file, Entry entry) {
    char *error = NULL, *text = text_read_file(file, MAX_SOURCE_BYTES, &error);
    if (!text) {
        report_unreadable(listing, file, error);
        free(error);
        return;
    }
    Program *program = xcalloc(1, sizeof *program);
    Arena *arena = &program->arena;
    Source source = {arena_adopt(arena, text_sanitize(file)), arena_adopt(arena, text), 1, 0};
    APPEND(program->sources, program->source_count, &source);
    const Stmt *items = parse_source(program, arena, &source);
    if (program->error_count) {
        report_compile_errors(program);
        listing->status = STATUS_ERROR;
    } else {
        entry.summary = first_sentence(opening_comment(arena, source.text));
        describe(listing, entry, items);
    }
    program_free(program);
}

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

static bool is_source(const char *file) {
    const char *suffix = strrchr(file, '.');
    struct stat status;
    return suffix && strcmp(suffix, ".pram") == 0 && stat(file, &status) == 0 &&
           S_ISREG(status.st_mode);
}

/* A link to a folder does not count, since it could lead in a circle. */
static bool is_folder(const char *file) {
    struct stat status;
    return lstat(file, &status) == 0 && S_ISDIR(status.st_mode);
}

/* A folder's own programs come before those of the folders in it. */
static void list_folder(Listing *listing, const char *folder) {
    Arena *arena = &listing->arena;
    const char *place = arena_printf(arena, "%s/%s", listing->library, folder);
    struct dirent **names;
    int count = scandir(place, &names, is_visible, alphasort);
    if (count < 0) {
        report_unreadable(listing, place, strerror(errno));
        return;
    }
    for (int i = 0; i < count; i++) {
        const char *file = arena_printf(arena, "%s%s", place, names[i]->d_name);
        const char *path = arena_printf(arena, "%s%s", folder, names[i]->d_name);
        if (is_source(file))
            list_file(listing, file, (Entry){.folder = folder, .path = path});
    }
    for (int i = 0; i < count; i++) {
        if (is_folder(arena_printf(arena, "%s%s", place, names[i]->d_name)))
            list_folder(listing, arena_printf(arena, "%s%s/", folder, names[i]->d_name));
        free(names[i]);
    }
    free(names);
}

static int list(int argc, char **argv) {
    const Option options[] = {JSON_OPTION, {0}};
    TextList operands = parse_command_line(&list_command, options, argc, argv);
    Listing listing = {.wanted = operands.count ? operands.items[0] : ""};
    listing.library = arena_adopt(&listing.arena, library_folder());
    list_folder(&listing, "");
    if (!json_output && (listing.count || listing.status == STATUS_DONE)) {
        printf("%s%zu program%s", listing.count ? "\n" : "", listing.count,
               listing.count == 1 ? "" : "s");
        print_line(" in ", listing.library);
    }
    arena_free(&listing.arena);
    return (int)listing.status;
}

const Command list_command = {
    "list",
    "[TEXT]",
    "Describe the programs that come with pram-vm",
    "With TEXT, only those that have it in their path or first sentence, as in: pram-vm list sort\n"
    "Every command takes these paths from any folder, as in: pram-vm run classic/maximum.pram\n",
    0,
    1,
    list,
};

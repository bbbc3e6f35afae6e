/* Instances of files: their params, consts, shared memory, functions and `use` lines. */
#include "compiler/lower/lower.h"

#include <inttypes.h>
#include <string.h>

#include "compiler/support/suggest.h"

/* A value given to a param by -D or by `use`. NULL after an error. */
typedef struct {
    const char *name;
    Place place;
    const Static *value;
} Setting;

typedef struct {
    Setting *items;
    size_t count;
} Settings;

static void instantiate(Lowering *l, Instance *instance, Settings settings);

static Term static_term(const Static *value) {
    return value ? word_term(constant(value)) : ERROR_TERM;
}

void declare_consts(Lowering *l, const Decl *decls) {
    for (const Decl *decl = decls; decl; decl = decl->next) {
        const Static *value = lower_static(l, decl->value, "a const");
        if (value)
            static_christen(value, decl->name);
        bind_value(l, decl->name, decl->place, static_term(value), "a const");
    }
}

Array *declare_array(Lowering *l, ArrayKind kind, const Decl *decl, const char *prefix) {
    const char *name = arena_printf(&l->program->arena, "%s%s", prefix, decl->name);
    Array *array = new_array(l, kind, name, decl->place);
    for (const Expr *dim = decl->dims; dim; dim = dim->next) {
        if (array->rank == MAX_RANK) {
            report(l, dim->place, "an array has at most %d indices", MAX_RANK);
            break;
        }
        const Static *size = lower_size(l, dim, "the size of an array");
        if (size && size->exact < 0 && !l->at.dead) {
            report(l, dim->place, "the size of '%s' is negative: %.0Lf", name, size->exact);
            /* One bad -D spoils every array, and saying so once is enough. */
            l->abandoned |= size->kind != STATIC_LITERAL && l->options->define_count;
        }
        array->dims[array->rank++] = size ? size : static_literal(&l->statics, 0);
    }
    bind_value(l, decl->name, decl->place, view_term(l, (View){.array = array}), NULL);
    return array;
}

static void declare_param(Lowering *l, const Instance *instance, const Decl *decl,
                          Settings settings) {
    size_t given = settings.count;
    while (given > 0 && strcmp(settings.items[given - 1].name, decl->name) != 0)
        given--;
    const Static *value =
        given ? settings.items[given - 1].value : lower_static(l, decl->value, "a param");
    if (value && !instance->parent) {
        value = static_param(&l->statics, decl->name, value);
        APPEND(l->program->params, l->program->param_count, value);
    }
    bind_value(l, decl->name, decl->place, static_term(value), "a param");
}

static void check_setting(Lowering *l, const Instance *instance, const Setting *setting) {
    Suggestion suggestion = suggestion_for(setting->name);
    for (const Stmt *item = instance->items; item; item = item->next) {
        for (const Decl *decl = item->decls; decl && item->kind == STMT_PARAM; decl = decl->next) {
            if (strcmp(decl->name, setting->name) == 0)
                return;
            suggestion_offer(&suggestion, decl->name);
        }
    }
    const char *path = instance->source->path, *slash = strrchr(path, '/');
    report(l, setting->place, "%s has no param '%s'%s", slash ? slash + 1 : path, setting->name,
           suggestion.hint);
}

/* The file name in `use "a.pram" if fast else "b.pram"`. NULL after an error. */
static const char *used_name(Lowering *l, const Expr *expr) {
    while (expr->kind == EXPR_CHOICE) {
        const Static *choice = lower_static(l, expr->a, "the choice of a file");
        if (choice && choice->varies)
            report(l, expr->a->place, "the choice of a file cannot depend on n");
        if (!choice || choice->varies)
            return NULL;
        static_pin(choice);
        expr = choice->word ? expr->b : expr->c;
    }
    if (expr->kind == EXPR_STRING)
        return string_text(l, expr);
    report(l, expr->place, "'use' needs the name of a file, in quotes");
    return NULL;
}

/* Evaluates the settings of a `use`, where a family's index is that of `membership`. */
static Settings member_settings(Lowering *l, const Stmt *use, const Membership *membership) {
    Scope scope = {.parent = l->at.scope};
    Scope *outer = l->at.scope;
    l->at.scope = &scope;
    if (use->family)
        bind_value(l, use->family->name, use->family->place, static_term(membership->number),
                   "an index");
    Settings settings = {arena_alloc(&l->scratch, (size_t)decl_count(use->decls), sizeof(Setting)),
                         0};
    for (const Decl *decl = use->decls; decl; decl = decl->next)
        settings.items[settings.count++] =
            (Setting){decl->name, decl->place, lower_static(l, decl->value, "a param")};
    close_scope(&scope);
    l->at.scope = outer;
    return settings;
}

static const Membership *membership_of(Lowering *l, const Instance *parent, const Family *family,
                                       size_t number) {
    if (!family->size)
        return parent->membership;
    Membership membership = {static_member(&l->statics, (Word)number, family->size), family->size,
                             parent->membership};
    return arena_copy(&l->program->arena, &membership, 1, sizeof membership);
}

Instance *picked_member(const Family *family, size_t number) {
    Instance *member = family->members[number];
    if (stands_for_all(member->membership->number))
        ((Static *)member->membership->number)->ambiguous = true;
    return member;
}

static Instance *new_member(Lowering *l, const Instance *parent, const Stmt *use, const char *file,
                            const Family *family, size_t number) {
    Arena *arena = &l->program->arena;
    Site *site = ARENA_NEW(arena, Site);
    *site = (Site){.caller = parent->site, .place = use->place, .is_use = true};
    site->name = family->size ? arena_printf(arena, "%s%s[%zu]", parent->prefix, use->name, number)
                              : arena_printf(arena, "%s%s", parent->prefix, use->name);
    Instance *instance = ARENA_NEW(&l->scratch, Instance);
    *instance = (Instance){.prefix = arena_printf(&l->scratch, "%s.", site->name),
                           .site = site,
                           .membership = membership_of(l, parent, family, number),
                           .parent = parent};
    if (++l->instances_begun > MAX_INSTANCES) {
        report(l, use->place, "there are more instances than the limit of %d", MAX_INSTANCES);
        l->abandoned = true;
    }
    if (l->abandoned || !load_used_file(l, instance, file, use->value->place))
        return NULL;
    for (const Instance *user = parent; user; user = user->parent) {
        if (user->source == instance->source) {
            report(l, use->value->place, "%s uses itself; 'use' cannot form a cycle", file);
            l->abandoned = true;
            return NULL;
        }
    }
    instantiate(l, instance, member_settings(l, use, instance->membership));
    return instance;
}

/* NULL after an error. */
static Family *new_family(Lowering *l, const Instance *parent, const Stmt *use) {
    Family *family = ARENA_NEW(&l->scratch, Family);
    *family = (Family){.count = 1, .place = use->place};
    if (use->family) {
        family->size = lower_size(l, use->family->value, "the number of instances");
        if (!family->size)
            return NULL;
        if (family->size->exact < 1 || family->size->exact > MAX_INSTANCES) {
            report(l, use->family->place, "a family has 1 to %d instances, not %.0Lf",
                   MAX_INSTANCES, family->size->exact);
            return NULL;
        }
        family->count = (size_t)family->size->exact;
        if (!family->size->varies)
            static_pin(family->size);
        l->program->shaped_by_n |= family->size->varies;
    }
    const char *file = used_name(l, use->value);
    family->members = arena_alloc(&l->scratch, family->count, sizeof(Instance *));
    for (size_t i = 0; i < family->count; i++) {
        family->members[i] = file ? new_member(l, parent, use, file, family, i) : NULL;
        if (!family->members[i])
            return NULL;
    }
    return family;
}

static void declare_use(Lowering *l, Instance *instance, const Stmt *use) {
    Family *family = new_family(l, instance, use), **end = &instance->families;
    while (*end)
        end = &(*end)->next;
    *end = family;
    bind_name(l, SPACE_MODULE, use->name, use->place, (Meaning){.family = family});
}

static void declare_model(Lowering *l, const Instance *instance, const Stmt *item, bool again) {
    Model model = model_named(item->name);
    if (model == MODEL_COUNT)
        report(l, item->place, "%s", arena_adopt(&l->scratch, model_explain_missing(item->name)));
    else if (again)
        report(l, item->place, "a file has one 'model' line");
    else if (!instance->parent)
        l->program->model = model;
}

static void declare_item(Lowering *l, Instance *instance, Stmt *item, Settings settings) {
    if (item->kind == STMT_PROC || (item->kind == STMT_ROUTINE && item->routine == ROUTINE_OP)) {
        Function *function = ARENA_NEW(&l->scratch, Function);
        *function = (Function){.definition = item, .scope = &instance->scope, .instance = instance};
        bind_name(l, SPACE_FUNCTION, item->name, item->place, (Meaning){.function = function});
    } else if (item->kind == STMT_CONST) {
        declare_consts(l, item->decls);
    } else if (item->kind == STMT_USE) {
        declare_use(l, instance, item);
    } else if (item->kind == STMT_PARAM) {
        for (const Decl *decl = item->decls; decl; decl = decl->next)
            declare_param(l, instance, decl, settings);
    } else if (item->kind == STMT_SHARED) {
        for (const Decl *decl = item->decls; decl; decl = decl->next)
            declare_array(l, ARRAY_SHARED, decl, instance->prefix)->membership =
                instance->membership;
    }
}

static void instantiate(Lowering *l, Instance *instance, Settings settings) {
    for (size_t i = 0; i < settings.count; i++)
        check_setting(l, instance, &settings.items[i]);
    Context outer = l->at;
    Block nowhere = {0};
    l->at = (Context){.block = &nowhere, .scope = &instance->scope, .site = instance->site};
    bool has_model = false;
    for (Stmt *item = instance->items; item && descend(l, item->place); item = item->next) {
        if (item->kind == STMT_MODEL) {
            declare_model(l, instance, item, has_model);
            has_model = true;
        }
        declare_item(l, instance, item, settings);
        ascend(l);
    }
    l->at = outer;
    APPEND(l->instances, l->instance_count, instance);
}

Instance *instantiate_main(Lowering *l) {
    Instance *instance = ARENA_NEW(&l->scratch, Instance);
    *instance = (Instance){.prefix = ""};
    if (!load_main_file(l, instance))
        return NULL;
    size_t count = l->options->define_count;
    Settings settings = {arena_alloc(&l->scratch, count, sizeof(Setting)), count};
    for (size_t i = 0; i < count; i++) {
        const Define *define = &l->options->defines[i];
        settings.items[i] =
            (Setting){.name = define->name, .value = static_literal(&l->statics, define->value)};
    }
    instantiate(l, instance, settings);
    return instance;
}

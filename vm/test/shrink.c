#include "vm/test/shrink.h"

#include <string.h>

/* A smaller case has other writers, so the old seed is no better than any other. */
enum { SEEDS_FOR_A_CANDIDATE = 4, SMALL_SEEDS = 64, SMALL_SIZES = 8 };

typedef struct {
    Rig *rig;
    Case best;
    Status status;
    uint64_t until; /* a value of Rig.effort */
    bool improved;
} Shrinker;

static bool has_time(const Shrinker *s) {
    return s->rig->effort < s->until && s->rig->status != STATUS_INTERRUPTED;
}

static Case take_accepted(Rig *rig) {
    Case taken = rig->accepted;
    rig->accepted = (Case){0};
    return taken;
}

static bool try_as_it_is(Shrinker *s, const Case *candidate) {
    if (!has_time(s) || trial_run(s->rig, candidate) != s->status)
        return false;
    case_free(&s->best);
    s->best = take_accepted(s->rig);
    return s->improved = true;
}

/* Takes over the candidate, which must be smaller than the best. Returns whether it is now that. */
static bool attempt(Shrinker *s, Case candidate) {
    bool fails = try_as_it_is(s, &candidate);
    for (uint64_t seed = 0; s->rig->tested.by_chance && seed < SEEDS_FOR_A_CANDIDATE && !fails;
         seed++) {
        candidate.seed = seed;
        fails = try_as_it_is(s, &candidate);
    }
    case_free(&candidate);
    return fails;
}

static Case copy_of_best(const Shrinker *s) {
    return case_without(&s->best, 0, 0);
}

static void drop_calls(Shrinker *s) {
    for (size_t run = s->best.count; run; run /= 2)
        for (size_t from = 0; from + run < s->best.count && has_time(s);)
            from += attempt(s, case_without(&s->best, from, run)) ? 0 : run;
}

static void cut_out(Value *list, size_t from, size_t count) {
    list->length -= count;
    memmove(list->words + from, list->words + from + count, (list->length - from) * sizeof(Word));
}

/* Words that may be positions after a cut move down with what they point at. */
static void close_gap(Case *candidate, Word from, Word count, bool lists_too) {
    for (size_t i = 0; i < candidate->count; i++) {
        for (int k = 0; k < candidate->calls[i].argument_count; k++) {
            Value *value = &candidate->calls[i].arguments[k];
            value->word -= value->word >= from + count ? count : 0;
            for (size_t w = 0; lists_too && w < value->length; w++)
                value->words[w] -= value->words[w] >= from + count ? count : 0;
        }
    }
}

/* NULL if the case has no such argument. */
static Value *argument_of(const Case *of, size_t call, int index) {
    return call < of->count && index < of->calls[call].argument_count
               ? &of->calls[call].arguments[index]
               : NULL;
}

/* The words may be plain data, or the other words may be positions, or all may be. */
static bool try_cut(Shrinker *s, size_t call, int index, size_t from, size_t count) {
    bool alone = s->best.count == 1 && s->best.calls[0].argument_count == 1;
    for (int way = 0; way < 3; way += way == 0 && alone ? 2 : 1) {
        Case candidate = copy_of_best(s);
        cut_out(argument_of(&candidate, call, index), from, count);
        if (way)
            close_gap(&candidate, (Word)from, (Word)count, way == 2);
        if (attempt(s, candidate))
            return true;
    }
    return false;
}

static void shorten_list(Shrinker *s, size_t call, int index) {
    for (size_t run = argument_of(&s->best, call, index)->length; run; run /= 2) {
        const Value *list;
        for (size_t from = 0; (list = argument_of(&s->best, call, index)) &&
                              from + run <= list->length && has_time(s);)
            from += try_cut(s, call, index, from, run) ? 0 : run;
    }
}

static void shorten_lists(Shrinker *s) {
    for (size_t call = 0; call < s->best.count; call++)
        for (int index = 0; argument_of(&s->best, call, index); index++)
            shorten_list(s, call, index);
}

/* Lists that no longer fit lose their end or their start. */
static bool try_size(Shrinker *s, Word size) {
    Setting setting = s->best.setting;
    Word less = setting.values[0] - size;
    setting.values[0] = size;
    for (int way = 0; way < 4 && has_time(s) && rig_set(s->rig, &setting); way++) {
        Case candidate = copy_of_best(s);
        candidate.setting = setting;
        for (size_t call = 0; call < candidate.count; call++) {
            Value *list;
            for (int index = 0; (list = argument_of(&candidate, call, index)); index++) {
                size_t cap = list->length ? rig_list_cap(s->rig, candidate.calls[call].op, index,
                                                         list->length)
                                          : 0;
                if (list->length > cap)
                    cut_out(list, way & 1 ? 0 : cap, list->length - cap);
            }
        }
        if (way & 2)
            close_gap(&candidate, way & 1 ? 0 : size - 1, less, true);
        if (attempt(s, candidate))
            return true;
    }
    return false;
}

static void lower_size(Shrinker *s) {
    const Word *size = &s->best.setting.values[0];
    for (Word small = 1; small < *size && small <= SMALL_SIZES; small++)
        try_size(s, small);
    for (Word less = *size / 2; less; less /= 2)
        while (*size - less > SMALL_SIZES && try_size(s, *size - less))
            continue;
}

static void reset_params(Shrinker *s) {
    for (size_t i = 1; i < COUNT_OF(s->best.setting.values); i++) {
        if (!s->best.setting.values[i])
            continue;
        Case candidate = copy_of_best(s);
        candidate.setting.values[i] = 0;
        attempt(s, candidate);
    }
}

static bool try_word(Shrinker *s, size_t index, Word lower, bool with_equals) {
    Case candidate = copy_of_best(s);
    Word old = *case_word(&candidate, index), *word;
    for (size_t i = index; (word = case_word(&candidate, i)) && (with_equals || i == index); i++)
        *word = *word == old ? lower : *word;
    return attempt(s, candidate);
}

static bool is_first_of_several(const Case *of, size_t index) {
    const Word *word;
    for (size_t i = 0; (word = case_word(of, i)); i++)
        if (i != index && *word == *case_word(of, index))
            return i > index;
    return false;
}

/* Tries the few simplest words, and then ever smaller moves towards zero. */
static void lower_word(Shrinker *s, size_t index, bool with_equals) {
    static const Word simplest[] = {0, 1, -1, 2, 3};
    Word old = *case_word(&s->best, index);
    for (size_t i = 0; i < COUNT_OF(simplest); i++)
        if (old == simplest[i] || try_word(s, index, simplest[i], with_equals))
            return;
    const Word *word;
    for (Word move = old / 2; move; move /= 2)
        while ((word = case_word(&s->best, index)) && (move > 0 ? *word > move : *word < move) &&
               try_word(s, index, *word - move, with_equals))
            continue;
}

/* A tie may be the cause, so equal words first move together. */
static void lower_words(Shrinker *s, bool with_equals) {
    for (size_t i = 0; case_word(&s->best, i) && has_time(s); i++)
        if (!with_equals || is_first_of_several(&s->best, i))
            lower_word(s, i, with_equals);
}

static void lower_seed(Shrinker *s) {
    Case candidate = copy_of_best(s);
    for (candidate.seed = 0; candidate.seed < s->best.seed && candidate.seed < SMALL_SEEDS;
         candidate.seed++)
        try_as_it_is(s, &candidate);
    case_free(&candidate);
}

Case shrink_failure(Rig *rig, uint64_t effort) {
    Shrinker s = {rig, take_accepted(rig), rig->status, rig->effort + effort, true};
    while (s.improved && has_time(&s)) {
        s.improved = false;
        lower_seed(&s);
        drop_calls(&s);
        reset_params(&s);
        lower_size(&s);
        shorten_lists(&s);
        lower_words(&s, true);
        lower_words(&s, false);
    }
    return s.best;
}

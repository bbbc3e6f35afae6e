#include "vm/test/calls.h"

/* 1 + letters + letters^2 + ... for a list; `letters` for a word. */
static uint64_t count_small_values(const Rig *rig, size_t op, int parameter, Word size) {
    uint64_t letters = (uint64_t)size + 2, count = 1;
    if (!rig->judge->ops[op]->parameters[parameter].array)
        return letters;
    size_t cap = rig_list_cap(rig, op, parameter, LONGEST_SMALL_LIST);
    for (size_t length = 0; length < cap && length < LONGEST_SMALL_LIST; length++)
        count = count * letters + 1;
    return count;
}

static Figure count_of_op(const Rig *rig, size_t op, Word size) {
    Figure count = 1;
    for (int i = 0; i < rig->judge->ops[op]->parameter_count; i++)
        count *= (Figure)count_small_values(rig, op, i, size);
    return count;
}

Figure count_small_calls(const Rig *rig, Word size) {
    Figure count = 0;
    for (size_t op = 0; op < rig->result->op_count; op++)
        count += count_of_op(rig, op, size);
    return count;
}

/* 0, 1, ..., size, and then -1. */
static Word small_word(uint64_t number, Word size) {
    return (Word)number > size ? -1 : (Word)number;
}

/* The digits of the number in a base without a zero, so that shorter lists come first. */
static Value small_list(uint64_t number, Word size) {
    Word words[LONGEST_SMALL_LIST] = {0};
    size_t length = 0;
    for (uint64_t letters = (uint64_t)size + 2; number; number = (number - 1) / letters)
        words[length++] = small_word((number - 1) % letters, size);
    return array_value(words, length);
}

CaseCall small_call(const Rig *rig, Word size, uint64_t number) {
    size_t op = 0;
    for (; (Figure)number >= count_of_op(rig, op, size); op++)
        number -= (uint64_t)count_of_op(rig, op, size);
    const Routine *routine = rig->judge->ops[op];
    CaseCall call = case_call_new(op, routine->parameter_count);
    for (int i = 0; i < call.argument_count; i++) {
        uint64_t count = count_small_values(rig, op, i, size);
        call.arguments[i] = routine->parameters[i].array
                                ? small_list(number % count, size)
                                : word_value(small_word(number % count, size));
        number /= count;
    }
    return call;
}

/* An argument or answer from earlier in the case, or one of the first `filled` of this call. */
static const Value *roll_earlier(Dice *dice, const Case *earlier, const CaseCall *call,
                                 int filled) {
    static const Value nothing;
    if (filled && (!earlier->count || roll_dice(dice, 2)))
        return &call->arguments[roll_dice(dice, filled)];
    if (!earlier->count)
        return &nothing;
    size_t back = roll_dice(dice, 2) ? (size_t)roll_dice(dice, (Word)earlier->count) : 0;
    const CaseCall *source = &earlier->calls[earlier->count - 1 - back];
    Word which = roll_dice(dice, source->argument_count + (source->answer.kind != VALUE_NONE));
    return which < source->argument_count ? &source->arguments[which] : &source->answer;
}

/* A guess at how many items the program holds: the latest list, or else one for each call. */
static Word guess_length(const Case *earlier, const CaseCall *call, int filled) {
    for (size_t i = earlier->count + 1; i-- > 0;) {
        const CaseCall *source = i == earlier->count ? call : &earlier->calls[i];
        for (int k = 0; k < (source == call ? filled : source->argument_count); k++)
            if (source->arguments[k].length)
                return (Word)source->arguments[k].length;
    }
    return (Word)earlier->count / 2 + 1;
}

typedef enum {
    WORD_POSITION,
    WORD_IN_STEP,
    WORD_SMALL,
    WORD_ECHO,
    WORD_UP_TO_SIZE,
    WORD_AT_AN_END,
    WORD_CONSTANT,
    WORD_EXTREME,
    WORD_NEGATIVE,
    WORD_KIND_COUNT
} WordKind;

/* After more refusals than this, the guess at the length is taken to be too high. */
enum { PATIENCE = 2 };

static Word roll_word(Dice *dice, const Case *earlier, const CaseCall *call, int filled,
                      int refusals) {
    const Value *echo = roll_earlier(dice, earlier, call, filled);
    Word length = guess_length(earlier, call, filled), nudge = roll_dice(dice, 3) - 1;
    Word periods = roll_dice(dice, 5) - 2;
    if (refusals > PATIENCE && refusals % 2)
        return roll_dice(dice, 4) ? 1 + roll_dice(dice, length >> (refusals - PATIENCE) / 2) : 0;
    bool tame = roll_dice(dice, 3) < (refusals ? 2 : 1);
    switch (roll_dice(dice, !tame ? WORD_KIND_COUNT : filled ? WORD_SMALL : WORD_IN_STEP)) {
    case WORD_SMALL:
        return 1 + nudge;
    case WORD_UP_TO_SIZE:
        return roll_dice(dice, dice->n + 2);
    case WORD_POSITION:
        return roll_dice(dice, length + 2);
    case WORD_AT_AN_END:
        return (roll_dice(dice, 2) ? length : dice->n) + nudge;
    case WORD_ECHO:
        return WRAPPING(echo->length ? echo->words[roll_dice(dice, (Word)echo->length)]
                                     : echo->word,
                        +, periods % 2 ? nudge : 0);
    case WORD_IN_STEP:
        /* In a periodic string, two such positions have much in common. */
        return WRAPPING(filled ? call->arguments[filled - 1].word : echo->word, +,
                        periods * dice->period);
    case WORD_CONSTANT:
        return roll_constant(dice);
    case WORD_EXTREME:
        return roll_extreme(dice);
    default:
        return -1 - roll_dice(dice, dice->n);
    }
}

/* A pattern that does occur, or a key that was added. */
static Value roll_slice(Dice *dice, const Value *list, size_t cap) {
    size_t most = list->length < cap ? list->length : cap;
    size_t length = roll_dice(dice, 2) ? most : (size_t)roll_dice(dice, (Word)most + 1);
    size_t from =
        roll_dice(dice, 2) ? (size_t)roll_dice(dice, (Word)(list->length - length) + 1) : 0;
    return array_value(list->words + from, length);
}

/* A few words, each as an op would take it alone. */
static Value roll_batch(Dice *dice, const Case *earlier, size_t cap, int refusals) {
    Word words[LONGEST_SMALL_LIST];
    size_t length = 1 + (size_t)roll_dice(dice, LONGEST_SMALL_LIST);
    for (size_t i = 0; i < length; i++)
        words[i] = roll_word(dice, earlier, &(CaseCall){0}, 0, refusals);
    return array_value(words, length < cap ? length : cap);
}

CaseCall roll_call(Dice *dice, const Rig *rig, size_t op, Style style, int refusals) {
    const Routine *routine = rig->judge->ops[op];
    const Case *earlier = &rig->accepted;
    CaseCall call = case_call_new(op, routine->parameter_count);
    for (int i = 0, lists = 0; i < call.argument_count; i++) {
        if (!routine->parameters[i].array) {
            call.arguments[i] = word_value(roll_word(dice, earlier, &call, i, refusals));
            continue;
        }
        size_t cap = rig_list_cap(rig, op, i, (size_t)dice->n);
        const Value *echo = roll_earlier(dice, earlier, &call, i);
        Style own = lists++ && !roll_dice(dice, 3) ? roll_style(dice) : style;
        if (earlier->count && refusals % 4 == 3)
            call.arguments[i] = roll_batch(dice, earlier, cap, refusals);
        else if (echo->length && !roll_dice(dice, 3))
            call.arguments[i] = roll_slice(dice, echo, cap);
        else
            call.arguments[i] = roll_list(dice, own, cap);
    }
    return call;
}

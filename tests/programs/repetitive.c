#include "tests/programs/repetitive.h"

Word draw_letter(void) {
    return 'a' + draw(3);
}

static void make_periodic(Word *text, Word length, bool broken) {
    Word unit[6] = {0}, period = 1 + draw(COUNT_OF(unit)), phase = 0;
    for (Word i = 0; i < period; i++)
        unit[i] = 'a' + draw(2);
    for (Word i = 0; i < length; i++) {
        if (broken && draw(length) < 3)
            phase += draw(period);
        text[i] = unit[(i + phase) % period];
    }
}

static void make_nested(Word *text, Word length) {
    for (Word done = 0; done < length;) {
        Word period = done, copied = done * (1 + draw(4));
        for (; copied > 0 && done < length; copied--, done++)
            text[done] = text[done - period];
        if (done < length)
            text[done++] = draw_letter();
    }
}

/* Each Fibonacci word is the one before, followed by its own prefix. */
static void make_fibonacci(Word *text, Word length) {
    Word shorter = 1, longer = 2;
    for (Word i = 0; i < length; i++) {
        if (i == shorter + longer) {
            shorter = longer;
            longer = i;
        }
        text[i] = i < 2 ? 'a' + i : text[i - longer];
    }
}

static Word thue_morse(Word i) {
    return __builtin_parityll((unsigned long long)i);
}

static Word letter_at(StringKind kind, Word i, Word length) {
    switch (kind) {
    case MIRRORED:
        return 'a' + (i + (i >= length / 2)) % 2;
    case THUE:
        return 'b' + thue_morse(i + 1) - thue_morse(i);
    case COIN_FLIPS:
        return 'a' + draw(2);
    default:
        return 'a';
    }
}

void make_string(StringKind kind, Word *text, Word length) {
    if (kind == PERIODIC || kind == BROKEN_PERIOD)
        make_periodic(text, length, kind == BROKEN_PERIOD);
    else if (kind == NESTED_PERIODS)
        make_nested(text, length);
    else if (kind == FIBONACCI)
        make_fibonacci(text, length);
    else
        for (Word i = 0; i < length; i++)
            text[i] = letter_at(kind, i, length);
}

#include "vm/sweep/values.h"

#include <string.h>

#include "compiler/support/literal.h"

static const char *const SYNTAX =
    "write a range such as n=2^8..2^20, n=2^8..2^20*4 or d=2..8+1, or a list such as n=10,50";

static bool add_value(SweepValues *values, Word value) {
    size_t at = 0;
    while (at < values->count && values->items[at] < value)
        at++;
    if (at < values->count && values->items[at] == value)
        return true;
    if (values->count == MOST_SWEPT_VALUES)
        return false;
    memmove(values->items + at + 1, values->items + at, (values->count++ - at) * sizeof value);
    values->items[at] = value;
    return true;
}

static const char *parse_item(const char **text, SweepValues *values) {
    Word value, last, step = 2;
    bool adds = false;
    if (!parse_number(text, &value))
        return SYNTAX;
    last = value;
    if (strncmp(*text, "..", 2) == 0) {
        *text += 2;
        if (!parse_number(text, &last))
            return SYNTAX;
        adds = **text == '+';
        if ((adds || **text == '*') && (++*text, !parse_number(text, &step)))
            return SYNTAX;
    }
    if (last < value)
        return "the range ends before it starts";
    if (value < last && (adds ? step < 1 : step < 2 || value < 1))
        return "the values must rise: a step is at least +1, or at least *2 from 1 up";
    bool fits = add_value(values, last);
    while (fits && value < last) {
        fits = add_value(values, value);
        if (adds ? __builtin_add_overflow(value, step, &value)
                 : __builtin_mul_overflow(value, step, &value))
            break;
    }
    return fits ? NULL : "a sweep takes at most 1000 values";
}

const char *parse_sweep_values(const char *text, SweepValues *values) {
    size_t length = strcspn(text, "=");
    values->name = xprintf("%.*s", (int)length, text);
    values->count = 0;
    if (!length || !text[length])
        return SYNTAX;
    for (text += length; *text;) {
        if (*text != (values->count ? ',' : '='))
            return SYNTAX;
        text += 1 + strspn(text + 1, " ");
        const char *error = parse_item(&text, values);
        if (error)
            return error;
    }
    return NULL;
}

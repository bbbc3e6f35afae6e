#include "tests/programs/lce-oracle.h"

#include <stdlib.h>
#include <string.h>

#include "tests/support/shell.h"

/* A huge capacity is never filled. */
static Twin twin_of(Vm *vm, Word n) {
    enum { LONGEST = 1 << 20 };
    return (Twin){vm, xcalloc((size_t)(n < LONGEST ? n : LONGEST), sizeof(Word)), 0, n};
}

Twin twin_open(const char *path, Word n, const char *settings) {
    return twin_of(vm_open(path, "n=%ld %s", n, settings), n);
}

Twin twin_open_lean(const char *library, const char *more, Word n, const char *settings) {
    const char *text = format_text(
        "param n = 1\nparam d = 3\nparam top = 0x10FFFF\n"
        "use \"%slce/lean.pram\" as lce (n = n, d = d, top = top)\n"
        "op load(text[n])\n  lce.load(text)\nend\n"
        "op insert(i, c)\n  lce.insert(i, c)\nend\nop delete(i)\n  lce.delete(i)\nend\n"
        "op lcp(i, j)\n  return lce.lcp(i, j)\nend\nop lcs(i, j)\n  return lce.lcs(i, j)\nend\n"
        "op equal(i, j, m)\n  return lce.equal(i, j, m)\nend\n"
        "op char(i)\n  return lce.char(i)\nend\nop length()\n  return lce.length()\nend\n%s",
        library, more);
    return twin_of(vm_open_text(text, "n=%ld %s", n, settings), n);
}

/* The batches of a run have a few dozen bits, so with the real number of groups only an n far
 * beyond 2^64 would put several into one. */
const char *library_with_few_groups(void) {
    Outcome outcome =
        shell("[ -d few ] || { mkdir -p few/lce few/lib && "
              "cp $SRC/pram-programs/lce/*.pram few/lce && "
              "for file in $SRC/pram-programs/lib/*.pram; do "
              "sed 's/^const GROUPS = .*/const GROUPS = 8/' $file >few/lib/${file##*/}; "
              "done; } && grep -q 'GROUPS = 8$' few/lib/count.pram && "
              "printf %%s/few/ \"$PWD\"");
    EXPECT_STATUS(outcome, 0);
    return outcome.out;
}

void twin_close(Twin *twin) {
    vm_close(twin->vm);
    free(twin->symbols);
}

/* Symbol i of the Fibonacci word is the last digit of i written in Fibonacci numbers. */
static Word fibonacci_symbol(Word i) {
    while (i > 1) {
        Word smaller = 1, larger = 2;
        while (larger <= i) {
            larger += smaller;
            smaller = larger - smaller;
        }
        i -= smaller;
    }
    return i;
}

static void fill(Word *text, Word length, TextKind kind) {
    static const Word periods[] = {2, 3, 5, 8, 17, 33, 70};
    Word period = periods[draw(COUNT_OF(periods))], letters = draw(2) ? 2 : 26;
    for (Word i = 0; i < length; i++) {
        if (kind == FIBONACCI)
            text[i] = fibonacci_symbol(i);
        else if (kind == THUE_MORSE)
            text[i] = __builtin_parityll((uint64_t)i);
        else if (kind == UNARY)
            text[i] = 0;
        else
            text[i] = kind == PERIODIC && i >= period ? text[i - period] : draw(letters);
    }
}

Word *make_text(TextKind kind, Word length) {
    static const Word patches[] = {3, 10, 40, 150, 400};
    Word *text = xcalloc((size_t)length, sizeof *text);
    fill(text, length, kind);
    for (Word at = 0, size; kind == PATCHWORK && at < length; at += size) {
        size = patches[draw(COUNT_OF(patches))];
        fill(text + at, size < length - at ? size : length - at, (TextKind)draw(PATCHWORK));
    }
    if (kind == RANDOM || kind == PATCHWORK)
        memcpy(text + length / 2, text, (size_t)(length / 2) * sizeof *text);
    return text;
}

void twin_load(Twin *twin, const Word *symbols, Word length) {
    vm_call(twin->vm, "load", ARGS(LIST(symbols, length)));
    memmove(twin->symbols, symbols, (size_t)length * sizeof *symbols);
    twin->length = length;
}

void twin_insert(Twin *twin, Word at, Word symbol) {
    CALL(twin->vm, "insert", at + 1, symbol);
    Word *place = twin->symbols + at;
    memmove(place + 1, place, (size_t)(twin->length++ - at) * sizeof *place);
    *place = symbol;
}

void twin_delete(Twin *twin, Word at) {
    CALL(twin->vm, "delete", at + 1);
    Word *place = twin->symbols + at;
    memmove(place, place + 1, (size_t)(--twin->length - at) * sizeof *place);
}

static Word scan(const Twin *twin, Word i, Word j, Word step) {
    Word count = 0;
    for (; i >= 0 && j >= 0 && i < twin->length && j < twin->length; i += step, j += step, count++)
        if (twin->symbols[i] != twin->symbols[j])
            break;
    return count;
}

void twin_check_pair(Twin *twin, Word i, Word j) {
    Word lcp = scan(twin, i, j, 1), lcs = scan(twin, i, j, -1);
    Word got = CALL(twin->vm, "lcp", i + 1, j + 1);
    EXPECT(got == lcp, "lcp %ld %ld is %ld, not %ld", i + 1, j + 1, lcp, got);
    got = CALL(twin->vm, "lcs", i + 1, j + 1);
    EXPECT(got == lcs, "lcs %ld %ld is %ld, not %ld", i + 1, j + 1, lcs, got);
    Word room = twin->length - (i > j ? i : j), lengths[] = {lcp, lcp + 1, draw(room + 1)};
    for (size_t k = 0; k < COUNT_OF(lengths); k++)
        EXPECT(lengths[k] > room ||
                   CALL(twin->vm, "equal", i + 1, j + 1, lengths[k]) == (lengths[k] <= lcp),
               "equal %ld %ld %ld is wrong", i + 1, j + 1, lengths[k]);
}

void twin_check_some(Twin *twin, int pairs) {
    enum { TRIES = 200 };
    Word length = twin->length;
    EXPECT(CALL0(twin->vm, "length") == length, "the length is not %ld", length);
    for (int pair = 0; pair < pairs && length; pair++) {
        Word i = draw(length), best = draw(length);
        for (int try = pair % 4 == 3 ? TRIES : 0; try < TRIES; try++) {
            Word j = try < 5 ? (i + length / 2 + length + try - 2) % length : draw(length);
            if (j != i && scan(twin, i, j, 1) > scan(twin, i, best, 1))
                best = j;
        }
        twin_check_pair(twin, i, best);
        EXPECT(CALL(twin->vm, "char", i + 1) == twin->symbols[i], "symbol %ld is wrong", i + 1);
    }
}

void twin_churn(Twin *twin, int rounds, int pairs) {
    Word at = 0;
    for (int round = 0; round < rounds; round++) {
        Word ends[] = {0, twin->length - 1, draw(twin->length), draw(twin->length)};
        at = draw(3) ? at + draw(5) - 2 : ends[draw(COUNT_OF(ends))];
        at = at < 0 ? 0 : at >= twin->length ? twin->length - 1 : at;
        Word symbol = twin->symbols[at];
        bool lasting = draw(25) == 0;
        if (twin->length == twin->capacity || draw(2)) {
            twin_delete(twin, at);
            twin_check_some(twin, pairs);
            twin_insert(twin, at, lasting ? draw(3) : symbol);
        } else {
            twin_insert(twin, at, draw(3));
            twin_check_some(twin, pairs);
            twin_delete(twin, at + lasting);
        }
        twin_check_some(twin, pairs);
    }
}

/* Calls that a program must turn down with `require`. */
#ifndef PRAM_TEST_REFUSALS_H
#define PRAM_TEST_REFUSALS_H

#include <string.h>

#include "tests/support/vm.h"

/* The arguments follow, as in vm_call(). The message must contain `part`. */
#define EXPECT_REFUSED(part, vm, op, ...)                                                          \
    do {                                                                                           \
        const Failure *refusal = vm_try(vm, op, __VA_ARGS__);                                      \
        EXPECT(refusal->kind == FAILURE_REQUIRE, "%s was not refused", op);                        \
        EXPECT(strstr(refusal->message, part), "%s was refused with: %s", op, refusal->message);   \
    } while (0)

#endif

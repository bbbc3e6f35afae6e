/* Picks the kernels for the host's instruction set. */
#include "config.h"

#include <stdlib.h>
#include <string.h>

#include "vm/engine/kernels.h"

const Kernels *choose_kernels(void) {
    const Kernels *usable[3] = {&kernels_portable};
    size_t count = 1;
#ifdef HAVE_X86_KERNELS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
        usable[count++] = &kernels_avx2;
    if (count > 1 && __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        usable[count++] = &kernels_avx512;
#endif
    const char *wanted = getenv("PRAM_ISA");
    for (size_t i = 0; wanted && i < count; i++)
        if (strcmp(usable[i]->name, wanted) == 0)
            return usable[i];
    return usable[count - 1];
}

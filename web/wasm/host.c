/* Stands in for vm/host/ in WebAssembly, which has one thread and one linear memory. */
#include <stdlib.h>
#include <unistd.h>

#include "vm/host/memory.h"
#include "vm/host/threads.h"

enum { DEFAULT_LIMIT = 512 << 20 };

void *host_map(size_t bytes) {
    return calloc(bytes, 1);
}

void host_unmap(void *memory, size_t bytes) {
    (void)bytes;
    free(memory);
}

void host_will_fill(void *memory, size_t bytes) {
    (void)memory;
    (void)bytes;
}

void *host_allocate(size_t bytes, size_t alignment) {
    void *memory = NULL;
    return posix_memalign(&memory, alignment, bytes) == 0 ? memory : NULL;
}

uint64_t host_default_limit(void) {
    return DEFAULT_LIMIT;
}

/* The linear memory never shrinks, so this is the most that has been in use. */
static uint64_t grown_bytes(void) {
    return (uintptr_t)sbrk(0);
}

Budget budget_new(uint64_t limit) {
    limit = limit ? limit : host_default_limit();
    return (Budget){.limit = limit, .baseline = grown_bytes(), .room = limit};
}

uint64_t budget_measure(Budget *budget) {
    uint64_t used = grown_bytes() - budget->baseline;
    return budget->room = used < budget->limit ? budget->limit - used : 0;
}

size_t host_cores(void) {
    return 1;
}

Workers *workers_new(int threads) {
    (void)threads;
    return NULL;
}

void workers_free(Workers *workers) {
    (void)workers;
}

size_t workers_count(const Workers *workers) {
    (void)workers;
    return 1;
}

size_t workers_run(Workers *workers, JobPart part, const struct Job *job, size_t count) {
    (void)workers;
    return part(job, 0, count);
}

void workers_share(Workers *workers, void (*task)(void *, size_t), void *context) {
    (void)workers;
    task(context, 0);
}

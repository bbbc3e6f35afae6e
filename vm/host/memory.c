#include "vm/host/memory.h"

#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20 };

#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif

/* The distance up to the next address that is a multiple of `size`. */
static size_t gap_to(const void *memory, size_t size) {
    return (size - (uintptr_t)memory % size) % size;
}

void *host_map(size_t bytes) {
    /* A large mapping starts where a huge page does. */
    size_t slack = bytes >= HUGE_PAGE ? HUGE_PAGE : 0;
    char *memory = mmap(NULL, bytes + slack, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) // NOLINT(performance-no-int-to-ptr)
        return NULL;
    if (!slack)
        return memory;
    size_t before = gap_to(memory, HUGE_PAGE);
    char *end = memory + before + bytes;
    if (before)
        munmap(memory, before);
    munmap(end + gap_to(end, (size_t)sysconf(_SC_PAGESIZE)), slack - before);
    return memory + before;
}

void host_unmap(void *memory, size_t bytes) {
    munmap(memory, bytes);
}

void host_will_fill(void *memory, size_t bytes) {
    size_t before = gap_to(memory, HUGE_PAGE);
    if (bytes < before + HUGE_PAGE)
        return;
#ifdef MADV_HUGEPAGE
    madvise((char *)memory + before, (bytes - before) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
}

void *host_allocate(size_t bytes, size_t alignment) {
    void *memory = NULL;
    if (posix_memalign(&memory, bytes >= HUGE_PAGE ? HUGE_PAGE : alignment, bytes) != 0)
        return NULL;
    host_will_fill(memory, bytes);
    return memory;
}

/* The number in that field, from 0, of a short file; UINT64_MAX if there is none. It takes nothing
 * from the heap, which may be full. */
static uint64_t number_in(const char *path, int field) {
    char text[128] = "", *end = text;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return UINT64_MAX;
    bool found = read(file, text, sizeof text - 1) > 0;
    close(file);
    uint64_t number = 0;
    for (int i = 0; found && i <= field; i++) {
        const char *start = end;
        number = strtoull(start, &end, 10);
        found = end != start;
    }
    return found ? number : UINT64_MAX;
}

static uint64_t least(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

/* A group is limited by all that are above it. Inside a container only the top may be visible. */
static uint64_t least_on_path(const char *mount, const char *tree, char *group, const char *file) {
    uint64_t limit = UINT64_MAX;
    for (char *end = group + strcspn(group, "\n"); end; end = strrchr(group, '/')) {
        *end = '\0';
        char path[PATH_MAX];
        if (snprintf(path, sizeof path, "%s%s%s/%s", mount, tree, group, file) < (int)sizeof path)
            limit = least(limit, number_in(path, 0));
    }
    return limit;
}

uint64_t cgroup_memory_limit(const char *membership, const char *mount) {
    uint64_t limit = UINT64_MAX;
    FILE *groups = fopen(membership, "r");
    for (char line[PATH_MAX]; groups && fgets(line, sizeof line, groups);) {
        char *version_1 = strstr(line, ":memory:");
        if (strncmp(line, "0::", strlen("0::")) == 0)
            limit = least(limit, least_on_path(mount, "", line + strlen("0::"), "memory.max"));
        else if (version_1)
            limit = least(limit, least_on_path(mount, "/memory", version_1 + strlen(":memory:"),
                                               "memory.limit_in_bytes"));
    }
    if (groups)
        fclose(groups);
    return limit;
}

static uint64_t least_ulimit(void) {
    struct rlimit limits[2];
    if (getrlimit(RLIMIT_AS, &limits[0]) != 0 || getrlimit(RLIMIT_DATA, &limits[1]) != 0)
        return UINT64_MAX;
    return least(limits[0].rlim_cur, limits[1].rlim_cur); /* "unlimited" is a very large number */
}

uint64_t host_default_limit(void) {
    /* Asked once, since one process may start thousands of machines. */
    static _Thread_local uint64_t bytes;
    if (!bytes) {
        bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
        bytes = least(bytes, cgroup_memory_limit("/proc/self/cgroup", "/sys/fs/cgroup"));
        bytes = least(bytes, least_ulimit());
        bytes = least(bytes, SIZE_MAX);
    }
    return bytes / 4 * 3;
}

static uint64_t resident_bytes(void) {
    uint64_t pages = number_in("/proc/self/statm", 1);
    if (pages != UINT64_MAX)
        return pages * (uint64_t)sysconf(_SC_PAGESIZE);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return (uint64_t)usage.ru_maxrss;
#else
    return (uint64_t)usage.ru_maxrss * 1024;
#endif
}

Budget budget_new(uint64_t limit) {
    limit = limit ? limit : host_default_limit();
    return (Budget){limit, resident_bytes(), limit};
}

uint64_t budget_measure(Budget *budget) {
    uint64_t now = resident_bytes(), used = now > budget->baseline ? now - budget->baseline : 0;
    return budget->room = used < budget->limit ? budget->limit - used : 0;
}

/* The host's memory: mapping it, and keeping a run within a limit on it. */
#ifndef PRAM_HOST_MEMORY_H
#define PRAM_HOST_MEMORY_H

#include <stddef.h>
#include <stdint.h>

/* Zeroed memory that counts only where it is touched; NULL if the host has no room. */
void *host_map(size_t bytes);
void host_unmap(void *memory, size_t bytes);

/* A hint that all of these mapped bytes are about to be written, so huge pages waste nothing. */
void host_will_fill(void *memory, size_t bytes);

/* Memory for free(), on huge pages if it is large; NULL if the host has no room. */
void *host_allocate(size_t bytes, size_t alignment);

/* Three quarters of what this process may use: the least of the host's memory, the limits of its
 * control groups, and `ulimit -v` and `-d`. */
uint64_t host_default_limit(void);

/* The least memory limit of the control groups that the file `membership` lists, and of those above
 * them, under the folder `mount`; UINT64_MAX if there is none. */
uint64_t cgroup_memory_limit(const char *membership, const char *mount);

/* A limit on how much more resident memory the process may take than it had at the start. */
typedef struct {
    uint64_t limit, baseline;
    uint64_t room; /* at least this much of the limit is unused */
} Budget;

/* A limit of zero means the default. */
Budget budget_new(uint64_t limit);

/* Asks the host, and sets and returns Budget.room. */
uint64_t budget_measure(Budget *budget);

#endif

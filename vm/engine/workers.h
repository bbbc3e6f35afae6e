/* Threads that share the lanes of a wide kernel. */
#ifndef PRAM_WORKERS_H
#define PRAM_WORKERS_H

#include "vm/engine/kernels.h"

/* Below this many lanes, waking a thread costs more than it saves. */
enum { SHARED_LANES = 1 << 17, MAX_THREADS = 256 };

typedef struct Workers Workers;

/* `threads` counts the caller; 0 means one for each core. They start with the first job. */
Workers *workers_new(int threads);
void workers_free(Workers *workers);
size_t workers_run(Workers *workers, Kernel kernel, const Job *job, size_t count);

#endif

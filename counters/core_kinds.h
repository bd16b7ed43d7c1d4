/* A hybrid CPU has several kinds of core, and a hardware event counts on only one of them. */
#ifndef COUNTERS_CORE_KINDS_H
#define COUNTERS_CORE_KINDS_H

#include <stdbool.h>

typedef struct {
    bool is_hybrid;
    bool is_mixed;  /* the threads may run on more than one kind */
    char cpus[128]; /* those of one kind, as taskset takes them: Intel's P-cores, or else the first
                     */
} core_kinds;

core_kinds find_core_kinds(int threads);

#endif

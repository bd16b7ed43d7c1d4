/* What the mocks know of each other. MOCK_MACHINE picks what is wrong with the machine. */
#ifndef TESTS_MOCKS_MACHINE_H
#define TESTS_MOCKS_MACHINE_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static inline bool machine_is(const char *name)
{
    const char *chosen = getenv("MOCK_MACHINE");
    return chosen && strcmp(chosen, name) == 0;
}

/* Moves this thread's clocks on by the time of a batch. */
void clock_pass_batch(int bases);

/* The share of its time that a thread spends on cores where the hardware events count. */
double share_on_counting_cores(void);

#endif

/* Each thread holds a file descriptor for each native event that it counts. */
#ifndef COUNTERS_DESCRIPTORS_H
#define COUNTERS_DESCRIPTORS_H

int descriptors_open(void);

/* Raises the limit of the process as far as it may, and returns what each thread can have of it. */
int descriptors_for_each(int threads);

#endif

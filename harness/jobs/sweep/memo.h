/* What the points of a sweep share, since it is the same for every algorithm and delta: each random
 * basis, and the verifier's Gram-Schmidt lengths of it. The memory is bounded, so a long run shares
 * only its first trials. */
#ifndef HARNESS_JOBS_SWEEP_MEMO_H
#define HARNESS_JOBS_SWEEP_MEMO_H

#include "harness/jobs/batch.h"

/* Of each of the first `trials`. */
typedef struct {
    double *bases; /* NULL for those of a file */
    bool *drawn;
    double *lengths;
    uint64_t trials;
} memo;

/* A page for each kind of basis. Start from all zeros. */
typedef struct {
    buffer pages;
    size_t bytes;
} memo_book;

/* The memo of the point's bases, which is empty if there is no room for it. */
memo memo_for(memo_book *book, const point *at, uint64_t trials);
void memo_book_clear(memo_book *book);
/* As batch_load, and points `remembered` at the lengths. */
bool memo_load(const memo *kept, batch *trials, uint64_t first, int count, fault *why);

#endif

/* The lanes: several bases at once, one to each slot of a vector register.
 *
 * In doubles they do to each basis the very operations of kernels/steps/, in the same order, so
 * the results agree to the last bit. They have none of the safeguards. A basis for which one might
 * act is left unwritten, and falls back to the steps. In floats they are the single-precision form,
 * which is the same on every instruction set. */
#ifndef KERNELS_TUNED_LANES_LANES_H
#define KERNELS_TUNED_LANES_LANES_H

#include "kernels/tuned/plan.h"

/* The sizes were found by timing both ways. */
enum {
    LANES_N = 24,       /* in doubles, the lanes take up to this many columns */
    FEWER_LANES_N = 16, /* or this many, of a deep kernel or one that the walk takes */
    LANES_ENTRIES = 2 * LANES_N * LANES_N,
    CARRIED_N = 4,    /* up to here B and U are in lanes too; above, their updates are logged */
    BRANCHLESS_N = 4, /* up to here a step is taken even if no lane needs it */
    CACHED_N = 12,    /* above this, the work matrix outgrows the first cache */
    MOST_LANES = 16,
    LANE_BYTES = 64,          /* of the widest vector */
    REPLAYED_BYTES = 20 << 10 /* columns that are replayed together fill no more than this */
};

/* Up to one basis for each lane. The matrices are in the lanes' own precision. */
typedef struct {
    int count;
    const void *bases;
    void *reduced, *transforms; /* these and the next two may be NULL */
    count_record *records;
    clll_report *reports;
    void *scratch; /* of lane_scratch_bytes */
} lane_group;

typedef struct {
    /* Returns a bit for each basis that is done. The record of any other has the work spent on it.
     */
    unsigned (*run)(const stage_plan *plan, const lane_group *group);
    int lanes;
} lane_path;

/* The entries of a logged column, b and then u, in whole cache lines. */
static inline size_t logged_stride(size_t m, size_t n, size_t parts)
{
    return ((m + n) * parts + PADDING - 1) / PADDING * PADDING;
}

/* The size reductions that the log holds for each lane, on average. */
static inline size_t log_capacity(size_t n)
{
    return 8 * n * n + 64;
}

static inline size_t log_vectors(size_t n)
{
    return log_capacity(n) + n + 1;
}

/* Room for mu and work, and later for the columns that are replayed. */
static inline size_t replay_vectors(size_t m, size_t n, size_t parts)
{
    return n * logged_stride(m, n, parts);
}

/* The rows of reals and those vectors; then B and U, or the four arrays of the log. */
static inline size_t lane_scratch_bytes(size_t m, size_t n, size_t parts)
{
    size_t carried = parts * (m + n) * n;
    size_t logged = n <= LANES_N ? 3 * log_vectors(n) + log_vectors(n) / 4 + 1 : 0;
    return LANE_BYTES *
           (4 * n + replay_vectors(m, n, parts) + (carried > logged ? carried : logged));
}

#endif

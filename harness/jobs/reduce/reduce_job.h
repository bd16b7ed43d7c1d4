/* Reduces the matrices of a file and writes out each one. */
#ifndef HARNESS_JOBS_REDUCE_REDUCE_JOB_H
#define HARNESS_JOBS_REDUCE_REDUCE_JOB_H

#include "harness/engine/runner.h"
#include "harness/jobs/point.h"

/* The two streams of matrices hold their doubles as they are in memory. */
enum {
    JSON_ROWS,
    TABLE_ROWS,
    REDUCED_BASES,
    TRANSFORMS,
    INPUT_WORDS,
    EXPECTED_WORDS,
    WORD_LAYOUT, /* written at the end, by the command */
    COMPLAINTS
};

/* A run of matrices with one shape, which need not be a good one. */
typedef struct {
    point at;
    bool wanted[STREAMS];
    bool traces;
} reduce_stage;

/* The sums of its tally. */
enum {
    MATRICES_IN_WORDS, /* those that test vectors hold */
    INPUT_CLIPS,
    REDUCE_SUMS
};
extern const tally_layout reduce_tally;

job reduce_job(const reduce_stage *stage);
void append_table_head(buffer *out);

#endif

/* Which trials are one sample. An interval takes its samples for independent, and the trials within
 * one for as alike as they may be. */
#ifndef HARNESS_ENGINE_SAMPLING_H
#define HARNESS_ENGINE_SAMPLING_H

#include "harness/engine/tally.h"

typedef struct {
    uint32_t sample; /* numbered in the order in which they first appear */
    bool is_first;
} sample_mark;

/* A sample is a group of consecutive trials, together with any later group that repeats it. With
 * all zeros, each trial is a sample. */
typedef struct {
    uint64_t group;    /* its trials; 0 stands for 1 */
    uint64_t period;   /* the groups after which the first comes again; 0 if it never does */
    uint64_t surveyed; /* the first groups, which have marks; the rest differ from all others */
    sample_mark *marks;
    uint64_t distinct; /* the samples of the whole run; 0 if each trial is one */
} sampling;

sampling sampling_in_groups(uint64_t group, uint64_t trials);
void sampling_clear(sampling *samples);
uint64_t sample_of(const sampling *samples, uint64_t trial);
/* The trials of a group from this one on. */
uint64_t left_in_group(const sampling *samples, uint64_t trial);
/* Whether no earlier group is of the trial's sample. */
bool is_first_use(const sampling *samples, uint64_t trial);
/* The samples that the first trials are of. */
uint64_t samples_among(const sampling *samples, uint64_t trials);

/* A quantity's sum in each of some blocks. A sample goes to the block of its number modulo their
 * count, so blocks are independent, hold the same samples in every run, and need the trials in no
 * order. */
typedef struct {
    slot_kind kind; /* SUM_SLOT for whole numbers, or REAL_SLOT */
    int count, first;
} blocks;

/* The slots "PREFIX 0 NAME", "PREFIX 1 NAME" and so on. */
blocks declare_blocks(tally_layout *layout, slot_kind kind, int count, const char *prefix,
                      const char *name);
/* A block for each sample, as far as a tally stays small. None if each trial is a sample: then the
 * sum of squares gives the variance. */
blocks declare_sample_blocks(tally_layout *layout, slot_kind kind, const sampling *samples,
                             const char *name);
void blocks_add(tally *t, blocks in, uint64_t sample, double value);

/* These are NaN if the blocks are unmeasured. `trials` are blocks to which each trial added 1. */
double block_sum(const tally *t, blocks in, int block);
double blocks_total(const tally *t, blocks in);
/* Of the means over trials of x and y, which are ratios of sums, as in cluster sampling. */
double blocks_covariance(const tally *t, blocks trials, blocks x, blocks y);
/* Half the width of Student's 95% interval for the mean of x. */
double blocks_half_interval(const tally *t, blocks trials, blocks x);
/* The blocks that hold a trial: the number of samples behind that covariance. */
uint64_t blocks_used(const tally *t, blocks trials);

#endif

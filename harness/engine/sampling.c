#include "harness/engine/sampling.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_SAMPLE_BLOCKS = 1024
};

sampling sampling_in_groups(uint64_t group, uint64_t trials)
{
    return (sampling){.group = group, .distinct = group > 1 ? (trials + group - 1) / group : 0};
}

void sampling_clear(sampling *samples)
{
    free(samples->marks);
    *samples = (sampling){0};
}

static uint64_t group_of(const sampling *samples, uint64_t trial)
{
    return samples->group > 1 ? trial / samples->group : trial;
}

static uint64_t place_in_period(const sampling *samples, uint64_t trial)
{
    uint64_t group = group_of(samples, trial);
    return samples->period ? group % samples->period : group;
}

uint64_t sample_of(const sampling *samples, uint64_t trial)
{
    uint64_t place = place_in_period(samples, trial);
    return place < samples->surveyed ? samples->marks[place].sample : place;
}

uint64_t left_in_group(const sampling *samples, uint64_t trial)
{
    return samples->group > 1 ? samples->group - trial % samples->group : 1;
}

bool is_first_use(const sampling *samples, uint64_t trial)
{
    uint64_t place = place_in_period(samples, trial);
    return place == group_of(samples, trial) &&
           (place >= samples->surveyed || samples->marks[place].is_first);
}

uint64_t samples_among(const sampling *samples, uint64_t trials)
{
    uint64_t groups = trials ? group_of(samples, trials - 1) + 1 : 0;
    groups = samples->period && samples->period < groups ? samples->period : groups;
    uint64_t copies = 0;
    for (uint64_t place = 0; place < groups && place < samples->surveyed; place++)
        copies += !samples->marks[place].is_first;
    return groups - copies;
}

blocks declare_blocks(tally_layout *layout, slot_kind kind, int count, const char *prefix,
                      const char *name)
{
    blocks made = {.kind = kind, .count = count, .first = layout->count[kind]};
    for (int block = 0; block < count; block++)
        declare_slot(layout, kind, "%s %d %s", prefix, block, name);
    return made;
}

blocks declare_sample_blocks(tally_layout *layout, slot_kind kind, const sampling *samples,
                             const char *name)
{
    uint64_t count =
        samples->distinct < MOST_SAMPLE_BLOCKS ? samples->distinct : MOST_SAMPLE_BLOCKS;
    return declare_blocks(layout, kind, (int)count, "group", name);
}

void blocks_add(tally *t, blocks in, uint64_t sample, double value)
{
    int slot = in.first + (int)(sample % in.count);
    if (in.kind == SUM_SLOT)
        t->sums[slot] += (uint64_t)value;
    else
        exact_add(&t->reals[slot], value);
}

double block_sum(const tally *t, blocks in, int block)
{
    int slot = in.first + block;
    return in.kind == SUM_SLOT ? tally_sum(t, slot) : tally_mean(t, slot, 1);
}

double blocks_total(const tally *t, blocks in)
{
    double total = 0;
    for (int block = 0; block < in.count; block++)
        total += block_sum(t, in, block);
    return total;
}

uint64_t blocks_used(const tally *t, blocks trials)
{
    uint64_t used = 0;
    for (int block = 0; block < trials.count; block++)
        used += block_sum(t, trials, block) > 0;
    return used;
}

/* From how far the sums of each block are from what its share of the trials would give. */
double blocks_covariance(const tally *t, blocks trials, blocks x, blocks y)
{
    double count = blocks_total(t, trials), used = (double)blocks_used(t, trials);
    double all_x = blocks_total(t, x), all_y = blocks_total(t, y), products = 0;
    for (int block = 0; block < trials.count; block++) {
        double share = block_sum(t, trials, block) / count;
        products +=
            (block_sum(t, x, block) - share * all_x) * (block_sum(t, y, block) - share * all_y);
    }
    return used > 1 ? products * (used / (used - 1) / (count * count)) : NAN;
}

double blocks_half_interval(const tally *t, blocks trials, blocks x)
{
    uint64_t used = blocks_used(t, trials);
    return half_interval(sqrt(blocks_covariance(t, trials, x, x) * (double)used), used);
}

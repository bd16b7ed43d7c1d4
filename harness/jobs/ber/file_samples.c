/* Which channels, or bands, of a file are the same sample. One comes again when the file runs out,
 * and a file may also hold copies. */
#include "harness/jobs/ber/link.h"

#include "support/scoped.h"

#include <stdlib.h>

enum {
    MOST_SURVEYED = 1 << 22, /* 100 MB while they are sorted */
    ENTRIES_AT_ONCE = 1 << 16
};

typedef struct {
    uint64_t hash;
    uint32_t index;
} fingerprint;

static int by_hash_then_index(const void *a, const void *b)
{
    const fingerprint *x = a, *y = b;
    if (x->hash != y->hash)
        return x->hash < y->hash ? -1 : 1;
    return (x->index > y->index) - (x->index < y->index);
}

static bool take_fingerprints(const point *channel, fingerprint *prints, int count, fault *why)
{
    size_t entries = (size_t)channel->rows * channel->n;
    int most = (int)(ENTRIES_AT_ONCE / entries) + 1;
    SCOPED(free_array) number *channels = allocate(most * entries, sizeof *channels);
    SCOPED(free_array)
    number *scratch = allocate(ensemble_scratch(channel->rows, channel->n), sizeof *scratch);
    uint64_t band = band_length(channel->from), end = count * band;
    bool read = true;
    for (int i = 0; i < count; i++)
        prints[i] = (fingerprint){.hash = HASH_START, .index = i};
    for (uint64_t first = 0; read && first < end; first += most) {
        int run = end - first < (uint64_t)most ? (int)(end - first) : most;
        trial_key key = {
            .seed = channel->from->seed, .trial = first, .rows = channel->rows, .n = channel->n};
        read = source_read(channel->from, key, run, channels, scratch, why);
        for (int i = 0; i < run; i++) {
            uint64_t *hash = &prints[(first + i) / band].hash;
            *hash = hash_bytes(*hash, channels + i * entries, entries * sizeof *channels);
        }
    }
    return read;
}

/* Each mark first holds the index of the earliest copy, and then the number of that copy. */
static void number_samples(sampling *samples, fingerprint *prints, int count)
{
    qsort(prints, count, sizeof *prints, by_hash_then_index);
    for (int i = 0, earliest = 0; i < count; i++) {
        earliest = prints[i].hash == prints[earliest].hash ? earliest : i;
        samples->marks[prints[i].index] =
            (sample_mark){.sample = prints[earliest].index, .is_first = earliest == i};
    }
    for (sample_mark *mark = samples->marks; mark < samples->marks + count; mark++)
        mark->sample =
            mark->is_first ? (uint32_t)samples->distinct++ : samples->marks[mark->sample].sample;
}

bool find_samples(sampling *samples, const point *channel, uint64_t trials, fault *why)
{
    uint64_t band = band_length(channel->from), groups = trials / band;
    *samples = sampling_in_groups(band, trials);
    if (!source_length(channel->from))
        return true;
    uint64_t length = source_length(channel->from) / band, used = length < groups ? length : groups;
    int count = used < MOST_SURVEYED ? (int)used : MOST_SURVEYED;
    SCOPED(free_array) fingerprint *prints = allocate(count, sizeof *prints);
    *samples = (sampling){.group = band,
                          .period = length,
                          .surveyed = count,
                          .marks = allocate(count, sizeof *samples->marks)};
    bool read = take_fingerprints(channel, prints, count, why);
    if (read)
        number_samples(samples, prints, count);
    samples->distinct += used - count;
    if (samples->distinct == trials)
        sampling_clear(samples);
    return read;
}

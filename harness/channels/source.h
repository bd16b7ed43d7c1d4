/* Where the channels of a run come from: an ensemble, or a file. */
#ifndef HARNESS_CHANNELS_SOURCE_H
#define HARNESS_CHANNELS_SOURCE_H

#include "harness/channels/ensemble.h"
#include "harness/channels/files/matrix_file.h"
#include "harness/channels/patterns.h"

#include <jansson.h>

/* What the survey finds in the numbers of a file. */
typedef struct {
    uint64_t zero, deficient; /* the channels that are zero, and the others that lack full rank */
    uint64_t first_zero, first_deficient;
    int least_rank, most_rank;
    long double power; /* the mean for an entry, after any gain; 1 if all are zero */
    pattern_signs patterns;
} flaws;

/* What in a run takes the entries to have a mean power of 1. */
typedef struct {
    bool by_snr, by_words;
    uint64_t integer_bits; /* a bit for each number of them that the user chose */
} presumption;

typedef struct {
    const char *path; /* NULL for an ensemble */
    matrix_file file;
    bool gram; /* the file holds B^H B, and the channel is its Cholesky factor */
    ensemble ensemble;
    uint64_t seed;
    uint64_t kept; /* an ensemble is cut to this many channels, and is then like a file; or 0 */
    double gain;   /* a file's entries are multiplied by it; 0 for no scaling */
    uint64_t hash; /* of a file's entries, once surveyed */
    flaws found;   /* likewise */
    presumption unit_power;
    /* Of each band; see bands.h. There are none if the first is 0. */
    uint64_t subcarriers, symbols;
    bool is_reordered;             /* the file's own order is not band by band */
    uint64_t file_step[MOST_RUNS]; /* then the matrices from one to the next along each axis */
} source;

/* The channels of `count` trials from first.trial on, with ensemble_scratch numbers of scratch.
 * A file starts again at its first matrix when it runs out. */
bool source_read(const source *from, trial_key first, int count, number *channels, number *scratch,
                 fault *why);

/* Refuses a file whose matrices differ in shape. */
bool source_check_one_shape(const source *from, fault *why);

/* Reads a whole file to set its hash, its flaws and, on request, the gain that gives its entries a
 * mean power of 1. Matrices with an entry that is not finite are left out of that mean. */
bool source_survey(source *from, bool normalise, int threads, fault *why);

/* What was read from the file, for the context of a result; null for an ensemble. */
json_t *source_describe(const source *from);
/* Says that in a line, and raises a warning for each doubt and flaw. A command calls it once
 * nothing can refuse the run, so that a refusal stays one line. */
void source_announce(const source *from);

/* The channels after which it starts again; 0 if it never does. */
static inline uint64_t source_length(const source *from)
{
    return from->path ? from->file.count : from->kept;
}

/* The name of a file, for people. */
const char *source_path(const source *from);

static inline const char *source_name(const source *from)
{
    return from->path ? "file" : from->ensemble.name;
}

#endif

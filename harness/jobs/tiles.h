/* The order in which a job takes the trials of a chunk. A warm start must take the subcarriers of a
 * band in turn, so it fills the lanes of a vector with several bands side by side. */
#ifndef HARNESS_JOBS_TILES_H
#define HARNESS_JOBS_TILES_H

#include "harness/jobs/point.h"

enum {
    MOST_STRANDS = 8 /* the doubles in the widest vector */
};

/* A chunk has up to `strands` runs of consecutive trials, and a tile has up to `width` of each. */
typedef struct {
    int strands, width;
    int length; /* of a strand; 0 if a chunk is one strand and one tile */
} tiling;

/* `chunk` is the number of trials that the job would take at once without a warm start. */
tiling tiling_of(const point *at, int chunk);

static inline int tiling_chunk(tiling how)
{
    return how.length ? how.strands * how.length : how.width;
}

static inline int tiling_capacity(tiling how)
{
    return how.strands * how.width;
}

/* The trials of one batch, which holds them strand by strand. */
typedef struct {
    uint64_t first;
    int strands, width, length;
    int done; /* the trials of each strand that earlier tiles had */
} tile;

static inline tile single_tile(uint64_t first, int count)
{
    return (tile){.first = first, .strands = 1, .width = count, .length = count};
}

static inline int tile_count(tile part)
{
    return part.strands * part.width;
}

static inline uint64_t strand_start(tile part, int strand)
{
    return part.first + (uint64_t)strand * part.length;
}

/* The trial at place i of the batch. */
static inline uint64_t tile_trial(tile part, int i)
{
    return part.strands == 1 ? part.first + i : strand_start(part, i / part.width) + i % part.width;
}

tile first_tile(tiling how, uint64_t first, int count);
/* Its width is 0 after the last. */
tile next_tile(tile part);

#define FOR_EACH_TILE(part, how, first, count) \
    for (tile part = first_tile(how, first, count); (part).width > 0; (part) = next_tile(part))

/* As source_read. `first` is the key of the tile's first channel. */
bool tile_read(tile part, const source *from, trial_key first, number *channels, number *scratch,
               fault *why);

#endif

#include "harness/jobs/tiles.h"

#include <string.h>

enum {
    /* To start drawing subcarriers costs as much as a dozen of them. */
    WIDTH_IN_LANES = 32
};

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

tiling tiling_of(const point *at, int chunk)
{
    if (!at->warm_start)
        return (tiling){.strands = 1, .width = chunk};
    int length = (int)at->from->subcarriers;
    bool in_lanes = strcmp(point_path(at, (uint64_t)MOST_STRANDS * length), "lanes") == 0;
    return (tiling){.strands = in_lanes ? MOST_STRANDS : 1,
                    .width = smaller(in_lanes ? WIDTH_IN_LANES : chunk, length),
                    .length = length};
}

tile first_tile(tiling how, uint64_t first, int count)
{
    if (!how.length)
        return single_tile(first, count);
    return (tile){
        .first = first, .strands = count / how.length, .width = how.width, .length = how.length};
}

tile next_tile(tile part)
{
    part.first += part.width;
    part.done += part.width;
    part.width = smaller(part.width, part.length - part.done);
    return part;
}

bool tile_read(tile part, const source *from, trial_key first, number *channels, number *scratch,
               fault *why)
{
    for (int strand = 0; strand < part.strands; strand++) {
        if (!source_read(from, first, part.width, channels, scratch, why))
            return false;
        first.trial += part.length;
        channels += (ptrdiff_t)part.width * first.rows * first.n;
    }
    return true;
}

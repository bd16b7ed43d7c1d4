#include "harness/channels/bands.h"

#include <inttypes.h>

/* Of all the axes with that meaning together; 0 if there is none. */
static uint64_t extent_of(const matrix_view *view, axis_meaning meaning)
{
    uint64_t extent = 0;
    for (int k = 0; k < view->stack_runs; k++)
        if (view->meaning[k] == meaning)
            extent = (extent ? extent : 1) * view->stack[k].length;
    return extent;
}

/* Makes the subcarriers the fastest axis, and the symbols the next. */
static void put_in_band_order(source *from)
{
    static const axis_meaning order[] = {AXIS_OF_SUBCARRIERS, AXIS_OF_SYMBOLS, AXIS_OF_BANDS};
    matrix_view *view = &from->file.view, stored = *view;
    uint64_t step_in_order = 1;
    int next = 0;
    for (int m = 0; m < LENGTH(order); m++) {
        uint64_t step = 1;
        for (int k = 0; k < stored.stack_runs; step *= stored.stack[k++].length) {
            if (stored.meaning[k] != order[m])
                continue;
            from->is_reordered |= step != step_in_order && stored.stack[k].length > 1;
            step_in_order *= stored.stack[k].length;
            from->file_step[next] = step;
            view->meaning[next] = order[m];
            view->stack[next++] = stored.stack[k];
        }
    }
    /* The same entries in other bands are another experiment. */
    for (int k = 0; from->is_reordered && k < view->stack_runs; k++)
        if (view->stack[k].length > 1)
            from->hash = hash_bytes(from->hash, &from->file_step[k], sizeof *from->file_step);
}

bool has_band_axes(const source *from)
{
    return extent_of(&from->file.view, AXIS_OF_SUBCARRIERS) > 0 ||
           extent_of(&from->file.view, AXIS_OF_SYMBOLS) > 0;
}

bool find_file_bands(source *from, uint64_t subcarriers, fault *why)
{
    if (!has_band_axes(from)) {
        from->subcarriers = subcarriers;
        from->symbols = 1;
        return subcarriers == 0 || from->file.count % subcarriers == 0 ||
               FAIL(why,
                    "--subcarriers: the %" PRIu64 " channels of %s are not a whole number of bands "
                    "of %" PRIu64,
                    from->file.count, source_path(from), subcarriers);
    }
    uint64_t across = extent_of(&from->file.view, AXIS_OF_SUBCARRIERS);
    uint64_t symbols = extent_of(&from->file.view, AXIS_OF_SYMBOLS);
    from->subcarriers = across ? across : 1;
    from->symbols = symbols ? symbols : 1;
    put_in_band_order(from);
    return subcarriers == 0 || subcarriers == from->subcarriers ||
           FAIL(why, "--subcarriers: by --axes a band of %s has %" PRIu64 "; leave one of them out",
                source_path(from), from->subcarriers);
}

uint64_t trial_number(const source *from, uint64_t trial)
{
    if (!from->is_reordered)
        return trial;
    const matrix_view *view = &from->file.view;
    uint64_t in_file = 0;
    for (int k = 0; k < view->stack_runs; trial /= view->stack[k++].length)
        in_file += trial % view->stack[k].length * from->file_step[k];
    return trial * from->file.count + in_file;
}

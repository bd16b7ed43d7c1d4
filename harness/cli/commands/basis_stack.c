#include "harness/cli/commands/basis_stack.h"

#include "harness/channels/files/matrix_write.h"
#include "harness/jobs/batch.h"

static bool add_bases(matrix_writer *writer, const point *at, uint64_t first, uint64_t count,
                      fault *why)
{
    batch trials;
    uint64_t chunk = (uint64_t)point_chunk(at);
    bool written = true;
    batch_init(&trials, at, (int)chunk);
    for (uint64_t done = 0; written && done < count; done += chunk)
        written = batch_load(&trials, first + done,
                             (int)(count - done < chunk ? count - done : chunk), why) &&
                  matrix_writer_add(writer, trials.bases, trials.count, why);
    batch_clear(&trials);
    return written;
}

bool write_basis_stack(const char *path, point at, uint64_t first, uint64_t count, const list *snrs,
                       fault *why)
{
    bool several = snrs->count > 1;
    uint64_t lengths[] = {snrs->count, count};
    matrix_stack stack = {.size = point_shape(&at),
                          .stack = several ? lengths : lengths + 1,
                          .stack_axes = 1 + several,
                          .variable = recipe_is_plain(&at.recipe) ? "H" : "B",
                          .fallback = MATRICES_JSON};
    matrix_writer writer;
    bool written = matrix_writer_open(&writer, path, &stack, why);
    for (int i = 0; written && (i == 0 || i < snrs->count); i++) {
        at.recipe.snr_db = snrs->item[i];
        written = add_bases(&writer, &at, first, count, why);
    }
    written = written && output_commit(&writer.file, why);
    matrix_writer_clear(&writer);
    return written;
}

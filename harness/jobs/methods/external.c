#include "harness/jobs/methods/external.h"

#include "harness/channels/bands.h"
#include "harness/jobs/batch.h"

#include <math.h>
#include <stdlib.h>

/* A range of SNRs and a list of the same may differ by rounding. */
#define SAME_SNR_DB 1e-9

const char *const leftover_names[] = {[LEAVES_TRANSFORM] = "transform",
                                      [LEAVES_BASIS] = "basis",
                                      [LEAVES_INVERSE_GRAM] = "inverse-gram",
                                      [LEAVES_CHOLESKY] = "cholesky",
                                      [LEAVES_MU] = "mu",
                                      [LEAVES_DUAL_MU] = "dual-mu",
                                      [LEAVES_VECTORS] = "vectors",
                                      NULL};

algorithm external_row(void)
{
    return (algorithm){.name = EXTERNAL_NAME, .family = EXTERNAL_NAME, .run = no_reduction.run};
}

void external_clear(external *brought)
{
    for (int i = 0; i < brought->size_count; i++) {
        transform_file *own = &brought->sizes[i];
        matrix_file_clear(&own->file);
        buffer_clear(&own->counts.values);
        free(own->path);
        free(own->counts_path);
    }
    free(brought->sizes);
    free(brought->snr_db);
}

int external_stack(const point *at)
{
    const external *brought = external_of(at);
    for (int i = 0; at->recipe.extended && i < brought->snr_count; i++)
        if (fabs(brought->snr_db[i] - at->recipe.snr_db) < SAME_SNR_DB)
            return i;
    return at->recipe.extended || brought->snr_count > 0 ? -1 : 0;
}

const transform_file *external_file(const point *at)
{
    const transform_file *own = external_of(at)->sizes;
    while (own->n != at->n)
        own++;
    return own;
}

uint64_t external_index(const point *at, uint64_t trial)
{
    return external_stack(at) * external_file(at)->channels +
           trial_number(at->from, trial) % source_length(at->from);
}

/* An imaginary part in a real form becomes NaN, which the verifier refuses as no integer. */
static void take_transform(const number *u, shape size, double *transform)
{
    if (size.parts == 2)
        memcpy(transform, u, transform_doubles(size) * sizeof *transform);
    for (int i = 0; size.parts == 1 && i < size.n * size.n; i++)
        transform[i] = cimag(u[i]) == 0 ? creal(u[i]) : NAN;
}

static bool fetch(batch *trials, uint64_t first, int count, fault *why)
{
    const point *at = trials->at;
    const transform_file *own = external_file(at);
    shape size = point_shape(at);
    uint64_t channels = source_length(at->from);
    size_t entries = (size_t)size.n * size.n;
    number *u = allocate(count * entries, sizeof *u);
    bool read = true;
    for (int done = 0, run; read && done < count; done += run) {
        uint64_t index = (first + done) % channels;
        uint64_t in_order = at->from->is_reordered ? 1 : channels - index;
        run = in_order < (uint64_t)(count - done) ? (int)in_order : count - done;
        read =
            matrix_file_read(&own->file, external_index(at, index), run, u + done * entries, why);
    }
    for (int i = 0; i < count; i++) {
        take_transform(u + i * entries, size, trials->transforms + i * transform_doubles(size));
        trials->reports[i] = user_counts_at(&own->counts, external_index(at, first + i));
    }
    free(u);
    return read || FAIL_AT(why, "%s", own->path);
}

/* The kernel only says whether each basis is one. */
static void apply_transforms(batch *trials)
{
    for (size_t i = 0; i < (size_t)trials->count; i++) {
        const double *basis = trials->bases + i * basis_doubles(trials->size);
        count_record record;
        reducer_run(trials->kernel.reducer, 1, basis, (destination){.record = &record},
                    &trials->statuses[i]);
        trials->reports[i].column = record.column;
        if (trials->statuses[i] == CLLL_OK)
            reducer_apply(trials->kernel.reducer, basis,
                          trials->transforms + i * transform_doubles(trials->size),
                          trials->reduced + i * basis_doubles(trials->size));
    }
}

static const char *own_counts(const point *at)
{
    return external_of(at)->counts_path ? "user" : NULL;
}

const method external_method = {
    .serves = is_external,
    .fetch = fetch,
    .reduce = apply_transforms,
    .measures = MEASURES_CONDITIONS,
    .own_counts = own_counts,
};

/* The Gram-Schmidt form in single precision. */
#include "harness/jobs/batch.h"

static bool admit(point *at, fault *why)
{
    return !at->options.unguarded ||
           FAIL(why, "--arithmetic single has no guard to switch off; leave out --no-guard");
}

static void prepare(batch *trials, int capacity)
{
    size_t basis = capacity * basis_doubles(trials->size);
    size_t transform = capacity * transform_doubles(trials->size);
    trials->floats =
        (float_batch){.bases = pool_allocate(trials->memory, basis, sizeof(float)),
                      .reduced = pool_allocate(trials->memory, basis, sizeof(float)),
                      .transforms = pool_allocate(trials->memory, transform, sizeof(float))};
}

static void round_bases(batch *trials)
{
    narrow_to_floats(trials->floats.bases, trials->bases,
                     trials->count * basis_doubles(trials->size));
}

static void reduce(batch *trials)
{
    destination in_doubles = {
        .reduced = trials->reduced, .transform = trials->transforms, .record = trials->reports};
    reducer_run_rounded(trials->kernel.reducer, trials->count, trials->bases, &trials->floats,
                        in_doubles, trials->statuses);
}

static void widen_results(batch *trials)
{
    const float_batch *floats = &trials->floats;
    size_t basis = basis_doubles(trials->size), transform = transform_doubles(trials->size);
    for (size_t i = 0; i < (size_t)trials->count; i++) {
        if (trials->reports[i].fell_back)
            continue;
        widen_floats(trials->reduced + i * basis, floats->reduced + i * basis, basis);
        widen_floats(trials->transforms + i * transform, floats->transforms + i * transform,
                     transform);
    }
}

static void adjust(contract *terms)
{
    terms->tolerance = SINGLE_TOLERANCE;
}

const method floats_method = {
    .serves = is_single,
    .name = "single-precision",
    .needs = TAKES_SINGLE,
    .most_rows = SINGLE_ROWS,
    .most_columns = SINGLE_COLUMNS,
    .admit = admit,
    .prepare = prepare,
    .before = round_bases,
    .reduce = reduce,
    .after = widen_results,
    .path = reducer_path,
    .adjust = adjust,
    .measures = MEASURES_TIME | MEASURES_SAME_TRANSFORM,
};

/* The form on R and Q^H with Givens rotations, in doubles. */
#include "harness/jobs/methods/givens.h"

bool givens_admit(point *at, fault *why)
{
    return at->recipe.form == FORM_COMPLEX ||
           FAIL(why, "the Givens form is for complex entries, and not --form %s",
                form_names[at->recipe.form]);
}

void givens_prepare(batch *trials, int capacity)
{
    size_t n = trials->size.n, each = n * (n + trials->at->options.qh_columns);
    trials->givens = pool_allocate(trials->memory, capacity, sizeof *trials->givens);
    scalar *all = pool_allocate(trials->memory, 2 * each * capacity, sizeof *all);
    for (size_t i = 0; i < (size_t)capacity; i++) {
        scalar *in = all + 2 * i * each, *out = in + each;
        trials->givens[i].in = (factors){.r = in, .qh = in + n * n};
        trials->givens[i].out = (factors){.r = out, .qh = out + n * n};
    }
}

void givens_reduce(batch *trials)
{
    for (size_t i = 0; i < (size_t)trials->count; i++) {
        size_t basis = i * basis_doubles(trials->size);
        destination target = {.reduced = trials->reduced + basis,
                              .transform = trials->transforms + i * transform_doubles(trials->size),
                              .record = &trials->reports[i]};
        trials->statuses[i] = reducer_run_givens(trials->kernel.reducer, trials->bases + basis,
                                                 target, &trials->givens[i]);
    }
}

const method givens_method = {
    .serves = is_givens,
    .name = "Givens",
    .needs = TAKES_GIVENS,
    .admit = givens_admit,
    .prepare = givens_prepare,
    .reduce = givens_reduce,
    .path = reducer_path,
    .gives = GIVES_FACTORS,
    .measures = MEASURES_TIME,
};

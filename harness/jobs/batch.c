#include "harness/jobs/batch.h"

/* The search of the verifier has twice the levels of a kernel's, and a plainer order. */
enum {
    VERIFIER_NODES_PER_NODE = 16
};

/* A reducer that cannot be set up gives its status to every trial. */
static runnable *runnable_new(int m, int n, const kernel_settings *settings, pool *memory)
{
    size_t size = reducer_size(m, n, settings);
    runnable *kernel = pool_allocate(memory, 1, sizeof *kernel);
    void *workspace = pool_allocate(memory, size, 1);
    kernel->status = reducer_init(&kernel->reducer, workspace, size, m, n, settings);
    return kernel;
}

static void runnable_run(const runnable *kernel, int count, const double *bases, destination first,
                         clll_status *statuses)
{
    if (kernel->status == CLLL_OK)
        reducer_run(kernel->reducer, count, bases, first, statuses);
    for (int i = 0; kernel->status != CLLL_OK && i < count; i++) {
        statuses[i] = kernel->status;
        first.record[i] = (count_record){0};
    }
}

contract batch_contract(const point *at)
{
    const algorithm *row = at->options.algorithm;
    shape size = point_shape(at);
    contract terms = {.m = size.m,
                      .n = size.n,
                      .parts = size.parts,
                      .promise = promise_of(&at->options),
                      .finished = row->finished | row->always,
                      .delta = row->takes & TAKES_DELTA ? at->options.delta : 1,
                      .window = row->takes & TAKES_WINDOW ? at->options.window : 0,
                      .mu_is_free = !(promise_of(&at->options) & (ADJACENT_REDUCED | SIZE_REDUCED)),
                      .zeta = at->options.zeta,
                      .block_size = at->options.block_size,
                      .max_swaps = row->takes & TAKES_MAX_SWAPS ? at->options.max_swaps : 0,
                      .node_limit = VERIFIER_NODES_PER_NODE * point_node_limit(at),
                      .for_rates = at->full_quality && at->recipe.extended,
                      .tolerance = DOUBLE_TOLERANCE};
    if (at->method->adjust)
        at->method->adjust(&terms);
    return terms;
}

static warm_arrays arrays_of(const batch *trials)
{
    return (warm_arrays){.bases = trials->bases,
                         .causes = trials->causes,
                         .results = {.reduced = trials->reduced,
                                     .transform = trials->transforms,
                                     .record = trials->reports},
                         .statuses = trials->statuses,
                         .findings = trials->findings};
}

void batch_init(batch *trials, const point *at, int capacity, pool *memory)
{
    shape size = point_shape(at);
    contract terms = batch_contract(at);
    bool plain = recipe_is_plain(&at->recipe) && point_reduces(at);
    bool needs_scratch = !plain || at->from->ensemble.shape || at->from->ensemble.profile;
    size_t scratch = recipe_scratch(at->rows, at->n) + ensemble_scratch(at->rows, at->n);
    *trials = (batch){
        .at = at,
        .memory = memory,
        .size = size,
        .channels =
            plain ? NULL
                  : pool_allocate(memory, (size_t)capacity * at->rows * at->n, sizeof(number)),
        .scratch = pool_allocate(memory, needs_scratch ? scratch : 0, sizeof(number)),
        .bases = pool_allocate(memory, capacity * basis_doubles(size), sizeof(double)),
        .reduced = pool_allocate(memory, capacity * basis_doubles(size), sizeof(double)),
        .transforms = pool_allocate(memory, capacity * transform_doubles(size), sizeof(double)),
        .statuses = pool_allocate(memory, capacity, sizeof *trials->statuses),
        .reports = pool_allocate(memory, capacity, sizeof *trials->reports),
        .findings = pool_allocate(memory, capacity, sizeof *trials->findings),
        .causes = pool_allocate(memory, capacity, sizeof *trials->causes),
        .cases = pool_allocate(memory, capacity, sizeof *trials->cases),
        .extras = pool_allocate(memory, capacity, sizeof *trials->extras),
        .meter =
            at->full_quality ? conditioning_new(size, at->recipe.side == BASIS_DUAL, memory) : NULL,
    };
    if (at->warm_start)
        trials->warm = warm_new(at, &terms, arrays_of(trials), capacity, memory);
    trials->checker = verifier_new(&terms, memory);
    trials->kernel = *runnable_new(size.m, size.n, &at->options, memory);
    if (at->method->prepare)
        at->method->prepare(trials, capacity);
    if (at->from->path && (at->recipe.form != FORM_COMPLEX || at->recipe.side != BASIS_PRIMAL ||
                           !point_reduces(at) || at->warm_start))
        trials->input_check = runnable_new(size.m / (3 - size.parts), at->n,
                                           &(kernel_settings){.algorithm = &no_reduction}, memory);
}

void batch_trace(batch *trials, trace_function *trace, void *context)
{
    if (trials->kernel.reducer)
        reducer_trace(trials->kernel.reducer, trace, context);
}

/* Gives a refusal in terms of the user's own columns. `basis` is free to use. */
static cause check_input(batch *trials, const number *h, double *basis)
{
    const point *at = trials->at;
    recipe extension = {.extended = at->recipe.extended, .snr_db = at->recipe.snr_db};
    count_record record;
    clll_status status;
    recipe_apply(&extension, h, at->rows, at->n, basis, trials->scratch);
    runnable_run(trials->input_check, 1, basis, (destination){.record = &record}, &status);
    return cause_of_refusal(status, record.column);
}

void batch_take(batch *trials, const number *channels, int count)
{
    const point *at = trials->at;
    trials->count = count;
    for (size_t i = 0; i < (size_t)count; i++) {
        const number *h = channels + i * at->rows * at->n;
        double *basis = trials->bases + i * basis_doubles(trials->size);
        trials->causes[i] = trials->input_check ? check_input(trials, h, basis) : 0;
        if ((const double *)h != basis)
            recipe_apply(&at->recipe, h, at->rows, at->n, basis, trials->scratch);
    }
}

bool batch_fetch(batch *trials, uint64_t first, int count, fault *why)
{
    const method *way = trials->at->method;
    return !way->fetch || way->fetch(trials, first, count, why);
}

bool batch_load_tile(batch *trials, tile part, fault *why)
{
    const point *at = trials->at;
    number *channels = trials->channels ? trials->channels : (number *)trials->bases;
    if (!tile_read(part, at->from, (trial_key){at->from->seed, part.first, at->rows, at->n},
                   channels, trials->scratch, why))
        return false;
    if (trials->warm)
        warm_move_to(trials->warm, part);
    batch_take(trials, channels, tile_count(part));
    return batch_fetch(trials, part.first, tile_count(part), why);
}

bool batch_load(batch *trials, uint64_t first, int count, fault *why)
{
    return batch_load_tile(trials, single_tile(first, count), why);
}

kernel_result batch_result(const batch *trials, int i)
{
    size_t basis = i * basis_doubles(trials->size), square = i * transform_doubles(trials->size);
    return (kernel_result){.basis = trials->bases + basis,
                           .reduced = trials->reduced + basis,
                           .transform = trials->transforms + square,
                           .factors = trials->factors ? trials->factors + square : NULL,
                           .record = &trials->reports[i],
                           .finding = &trials->findings[i],
                           .remembered = trials->remembered
                                             ? trials->remembered + (ptrdiff_t)i * trials->size.n
                                             : NULL};
}

void batch_reduce(batch *trials)
{
    batch_before_kernel(trials);
    batch_kernel_alone(trials);
    batch_after_kernel(trials);
}

void batch_before_kernel(batch *trials)
{
    if (trials->at->method->before)
        trials->at->method->before(trials);
}

void batch_after_kernel(batch *trials)
{
    if (trials->at->method->after)
        trials->at->method->after(trials);
}

void batch_kernel_alone(batch *trials)
{
    if (!trials->kernel.reducer)
        batch_run_kernel(trials);
    else if (trials->warm)
        warm_reduce(trials->warm, trials->kernel.reducer);
    else
        trials->at->method->reduce(trials);
}

void batch_run_kernel(batch *trials)
{
    runnable_run(&trials->kernel, trials->count, trials->bases, arrays_of(trials).results,
                 trials->statuses);
}

void batch_compare_with_doubles(batch *trials, batch *in_doubles)
{
    size_t size = transform_doubles(trials->size);
    runnable_run(&in_doubles->kernel, trials->count, trials->bases,
                 (destination){.transform = in_doubles->transforms, .record = in_doubles->reports},
                 in_doubles->statuses);
    for (int i = 0; i < trials->count; i++) {
        bool differs = in_doubles->statuses[i] != CLLL_OK;
        for (size_t at = i * size; at < (i + 1) * size; at++)
            differs |= trials->transforms[at] != in_doubles->transforms[at];
        trials->extras[i].same_transform = !differs;
    }
}

void batch_verify(batch *trials)
{
    const method *way = trials->at->method;
    int cases = 0;
    for (int i = 0; i < trials->count; i++) {
        if (!trials->causes[i])
            trials->causes[i] = cause_of_refusal(trials->statuses[i], trials->reports[i].column);
        if (!trials->causes[i])
            trials->cases[cases++] = batch_result(trials, i);
    }
    verify(trials->checker, trials->cases, cases);
    if (trials->warm)
        warm_verify(trials->warm);
    for (int i = 0; way->verify && i < trials->count; i++)
        if (!trials->causes[i])
            way->verify(trials, i);
    for (int i = 0; i < trials->count; i++)
        if (!trials->causes[i])
            trials->causes[i] = cause_of_flaw(&trials->findings[i], way->has_users_promises);
    for (int i = 0; trials->meter && i < trials->count; i++)
        if (!trials->causes[i] && batch_has_basis(trials, i))
            conditioning_measure(trials->meter, trials->reduced + i * basis_doubles(trials->size),
                                 trials->extras[i].conditioning);
}

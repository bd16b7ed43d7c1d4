#include "harness/jobs/warm_start.h"

#include "harness/channels/products.h"
#include "harness/verify/verify.h"
#include "kernels/scalar.h"

#include <math.h>
#include <string.h>

/* Past this entry of U, the terms of B U may cancel so far that it needs doubled precision. */
#define MAX_ENTRY_IN_PLAIN_PRODUCT 0x1p10
/* Past this entry of T, the terms of B U T may be up to so many times as long as their sum. */
#define MAX_ENTRY_UNCHECKED 16
#define MAX_CANCELLATION 0x1p22
#define EXACT_INTEGERS 0x1p53

enum {
    AGAINST_INPUT = RUN_LAWS | NO_GAIN_ROSE | BRUN_REDUCED
};

typedef struct {
    uint64_t nonzeros;
    double largest; /* |re| + |im| of an entry */
} extent;

struct warm_start {
    shape size;
    operations price; /* for each entry of U that is not zero */
    warm_arrays batch;
    tile part;
    /* The U of each strand, now and before this tile. With an extent of zeros, it has none. */
    double *carried, *entering_carried;
    extent *extents, *entering_extents;
    double *identity;
    /* B_k U_k-1, T and the kernel's own counts for the whole tile, with the strands side by side.
     */
    double *starts, *steps;
    count_record *records;
    /* The rest of the kernel's results, for one subcarrier of each strand. */
    double *reduced;
    clll_status *statuses;
    uint64_t *carry_flops;
    verifier *checker; /* NULL if nothing is promised against the input */
    kernel_result *cases;
    finding *findings;
};

warm_start *warm_new(const point *at, contract *terms, warm_arrays arrays, int capacity,
                     pool *memory)
{
    warm_start *warm = pool_allocate(memory, 1, sizeof *warm);
    shape size = point_shape(at);
    size_t basis = basis_doubles(size) * sizeof(double);
    size_t transform = transform_doubles(size) * sizeof(double);
    int strands = capacity < MOST_STRANDS ? capacity : MOST_STRANDS;
    contract of_step = *terms;
    of_step.promise &= AGAINST_INPUT;
    of_step.finished &= AGAINST_INPUT;
    terms->promise &= ~AGAINST_INPUT;
    terms->finished &= ~AGAINST_INPUT;
    *warm = (warm_start){
        .size = size,
        .price = point_carry_price(at),
        .batch = arrays,
        .extents = pool_allocate(memory, strands, sizeof(extent)),
        .entering_extents = pool_allocate(memory, strands, sizeof(extent)),
        .identity = pool_allocate(memory, 1, transform),
        .carried = pool_allocate(memory, strands, transform),
        .entering_carried = pool_allocate(memory, strands, transform),
        .starts = pool_allocate(memory, capacity, basis),
        .steps = pool_allocate(memory, capacity, transform),
        .reduced = pool_allocate(memory, strands, basis),
        .records = pool_allocate(memory, capacity, sizeof(count_record)),
        .statuses = pool_allocate(memory, strands, sizeof(clll_status)),
        .carry_flops = pool_allocate(memory, capacity, sizeof(uint64_t)),
        .checker = of_step.promise | of_step.finished ? verifier_new(&of_step, memory) : NULL,
        .cases = pool_allocate(memory, capacity, sizeof(kernel_result)),
        .findings = pool_allocate(memory, capacity, sizeof(finding))};
    for (ptrdiff_t k = 0; k < size.n; k++)
        warm->identity[k * (size.n + 1) * size.parts] = 1;
    return warm;
}

void warm_move_to(warm_start *warm, tile part)
{
    warm->part = part;
    for (int s = 0; s < part.strands; s++)
        warm->entering_extents[s] = part.done > 0 ? warm->extents[s] : (extent){0};
    memcpy(warm->entering_carried, warm->carried,
           part.strands * transform_doubles(warm->size) * sizeof(double));
}

/* The places of subcarrier k of a strand: in the batch, and in `starts` and `steps`. */
static size_t in_batch(const warm_start *warm, int s, int k)
{
    return (size_t)s * warm->part.width + k;
}

static size_t side_by_side(const warm_start *warm, int s, int k)
{
    return (size_t)k * warm->part.strands + s;
}

static destination step_at(const warm_start *warm, int s, int k)
{
    size_t place = side_by_side(warm, s, k);
    return (destination){.reduced = warm->reduced + s * basis_doubles(warm->size),
                         .transform = warm->steps + place * transform_doubles(warm->size),
                         .record = warm->records + place};
}

static double *start_at(const warm_start *warm, int s, int k)
{
    return warm->starts + side_by_side(warm, s, k) * basis_doubles(warm->size);
}

static extent extent_of(const double *u, shape size)
{
    extent found = {0};
    for (const double *end = u + transform_doubles(size); u < end; u += size.parts) {
        double bound = fabs(u[0]) + (size.parts == 2 ? fabs(u[1]) : 0);
        found.nonzeros += bound > 0;
        found.largest = bound > found.largest ? bound : found.largest;
    }
    return found;
}

static bool has_transform(const warm_start *warm, int s)
{
    return warm->extents[s].nonzeros > 0;
}

static void take_transform(warm_start *warm, int s, const double *u)
{
    size_t doubles = transform_doubles(warm->size);
    memcpy(warm->carried + s * doubles, u, doubles * sizeof *u);
    warm->extents[s] = extent_of(u, warm->size);
}

static void make_start(warm_start *warm, clll_reducer *reducer, int s, int k)
{
    size_t i = in_batch(warm, s, k), doubles = basis_doubles(warm->size);
    const double *basis = warm->batch.bases + i * doubles;
    const double *u = warm->carried + s * transform_doubles(warm->size);
    double *start = start_at(warm, s, k);
    if (!has_transform(warm, s) || warm->batch.causes[i])
        memcpy(start, basis, doubles * sizeof *start);
    else if (warm->extents[s].largest > MAX_ENTRY_IN_PLAIN_PRODUCT)
        reducer_apply(reducer, basis, u, start);
    else
        multiply_by_transform(basis, u, warm->size, start);
}

/* The start is rounded, and a large T multiplies those errors. */
static bool digits_were_lost(const double *start, const double *reduced, shape size, double largest)
{
    int height = size.m * size.parts;
    double longest = 0, shortest = INFINITY;
    for (ptrdiff_t k = 0; k < size.n; k++) {
        longest = fmax(longest, sum_of_squares(start + k * height, height));
        shortest = fmin(shortest, sum_of_squares(reduced + k * height, height));
    }
    return !(largest * sqrt(longest / shortest) <= MAX_CANCELLATION);
}

/* Takes the strand from U_k-1 to U_k-1 T, if there is a T, with `room` for a transform. False if
 * the start was too bad for doubles. */
static bool combine(warm_start *warm, int s, int k, double *room)
{
    shape size = warm->size, square = {size.n, size.n, size.parts};
    size_t doubles = transform_doubles(size);
    destination step = step_at(warm, s, k);
    double *carried = warm->carried + s * doubles;
    if (warm->statuses[s] != CLLL_OK)
        return warm->statuses[s] != CLLL_DEPENDENT && warm->statuses[s] != CLLL_ZERO_COLUMN &&
               warm->statuses[s] != CLLL_NOT_FINITE && warm->statuses[s] != CLLL_BEYOND_PRECISION;
    if (memcmp(step.transform, warm->identity, doubles * sizeof *carried) == 0)
        return true;
    double largest = extent_of(step.transform, size).largest;
    if (largest * warm->extents[s].largest * size.n >= EXACT_INTEGERS ||
        (largest > MAX_ENTRY_UNCHECKED &&
         digits_were_lost(start_at(warm, s, k), step.reduced, size, largest)))
        return false;
    multiply_by_transform(carried, step.transform, square, room);
    take_transform(warm, s, room);
    return true;
}

/* The work that was in vain stays in the counts. */
static void start_cold(warm_start *warm, clll_reducer *reducer, int s, int k, count_record *total)
{
    destination step = step_at(warm, s, k);
    count_record wasted = *total;
    warm->extents[s] = (extent){0};
    make_start(warm, reducer, s, k);
    reducer_run(reducer, 1, start_at(warm, s, k), step, &warm->statuses[s]);
    *total = *step.record;
    total->counts[COUNT_RESCUES]++;
    for (int kind = 0; kind < COUNT_KINDS; kind++)
        if (__builtin_add_overflow(total->counts[kind], wasted.counts[kind], &total->counts[kind]))
            total->counts[kind] = UNKNOWN_COUNT;
}

/* The product with T is free, as the paper leaves every update of U. The real operations have it
 * already, since a circuit would apply each step to U_k-1 in place of the identity. */
static void charge(count_record *record, operations carry)
{
    record->counts[COUNT_FLOPS] += carry.flops;
    record->counts[COUNT_LOOP_FLOPS] += carry.flops;
    if (record->counts[COUNT_REAL_MULTS] != UNKNOWN_COUNT)
        count_operations(record->counts, 1, carry);
}

static void hand_on(warm_start *warm, clll_reducer *reducer, int s, int k)
{
    size_t i = in_batch(warm, s, k);
    size_t basis = basis_doubles(warm->size), transform = transform_doubles(warm->size);
    destination step = step_at(warm, s, k);
    double *u = warm->batch.results.transform + i * transform;
    count_record *total = &warm->batch.results.record[i];
    operations carry = ops_plus((operations){0}, warm->extents[s].nonzeros, warm->price);
    *total = *step.record;
    if (warm->batch.causes[i])
        return;
    if (has_transform(warm, s) && !combine(warm, s, k, u))
        start_cold(warm, reducer, s, k, total);
    if (warm->statuses[s] != CLLL_OK)
        warm->extents[s] = (extent){0};
    else if (!has_transform(warm, s))
        take_transform(warm, s, step.transform);
    charge(total, carry);
    warm->carry_flops[i] = carry.flops;
    warm->batch.statuses[i] = warm->statuses[s];
    memcpy(u, warm->carried + s * transform, transform * sizeof *u);
    memcpy(warm->batch.results.reduced + i * basis, step.reduced, basis * sizeof *u);
}

void warm_reduce(warm_start *warm, clll_reducer *reducer)
{
    int strands = warm->part.strands;
    memcpy(warm->extents, warm->entering_extents, strands * sizeof(extent));
    memcpy(warm->carried, warm->entering_carried,
           strands * transform_doubles(warm->size) * sizeof(double));
    for (int k = 0; k < warm->part.width; k++) {
        for (int s = 0; s < strands; s++)
            make_start(warm, reducer, s, k);
        reducer_run(reducer, strands, start_at(warm, 0, k), step_at(warm, 0, k), warm->statuses);
        for (int s = 0; s < strands; s++)
            hand_on(warm, reducer, s, k);
    }
}

void warm_verify(warm_start *warm)
{
    size_t basis = basis_doubles(warm->size), transform = transform_doubles(warm->size);
    int cases = 0;
    if (!warm->checker)
        return;
    for (int i = 0; i < tile_count(warm->part); i++) {
        size_t place = side_by_side(warm, i / warm->part.width, i % warm->part.width);
        if (!warm->batch.causes[i])
            warm->cases[cases++] =
                (kernel_result){.basis = warm->starts + place * basis,
                                .reduced = warm->batch.results.reduced + i * basis,
                                .transform = warm->steps + place * transform,
                                .record = &warm->records[place],
                                .finding = &warm->findings[i]};
    }
    verify(warm->checker, warm->cases, cases);
    for (int c = 0; c < cases; c++) {
        const finding *of_step = warm->cases[c].finding;
        finding *found = &warm->batch.findings[of_step - warm->findings];
        found->has_goal |= of_step->has_goal;
        found->finished &= of_step->finished;
        if (found->flaw == FLAW_NONE) {
            found->flaw = of_step->flaw;
            found->broken = of_step->broken;
        }
    }
}

uint64_t warm_carry_flops(const warm_start *warm, int i)
{
    return warm->carry_flops[i];
}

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

/* What a strand hands on. Its U lies in the same place of an array beside it. */
typedef struct {
    bool has_transform;
    transform_extent applied; /* to the subcarrier at hand */
} strand;

struct warm_start {
    shape size;
    operations price; /* for each entry of U that is not zero */
    warm_arrays batch;
    tile part;
    strand *strands, *entering; /* now, and before this tile */
    double *carried, *entering_carried;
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
        .strands = pool_allocate(memory, strands, sizeof(strand)),
        .entering = pool_allocate(memory, strands, sizeof(strand)),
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
    return warm;
}

void warm_move_to(warm_start *warm, tile part)
{
    warm->part = part;
    for (int s = 0; s < part.strands; s++)
        warm->entering[s] = part.done > 0 ? warm->strands[s] : (strand){0};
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

static void make_start(warm_start *warm, clll_reducer *reducer, int s, int k)
{
    size_t i = in_batch(warm, s, k), doubles = basis_doubles(warm->size);
    const double *basis = warm->batch.bases + i * doubles;
    const double *u = warm->carried + s * transform_doubles(warm->size);
    double *start = start_at(warm, s, k);
    strand *own = &warm->strands[s];
    if (!own->has_transform || warm->batch.causes[i]) {
        own->applied = (transform_extent){0};
        memcpy(start, basis, doubles * sizeof *start);
        return;
    }
    own->applied = multiply_by_transform(basis, u, warm->size, start);
    if (own->applied.largest > MAX_ENTRY_IN_PLAIN_PRODUCT)
        reducer_apply(reducer, basis, u, start);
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

/* Sets `u` to U_k-1 T, if there is a T. False if the start was too bad for doubles. */
static bool combine(warm_start *warm, int s, int k, double *u)
{
    shape size = warm->size, square = {size.n, size.n, size.parts};
    destination step = step_at(warm, s, k);
    if (warm->statuses[s] != CLLL_OK)
        return warm->statuses[s] != CLLL_DEPENDENT && warm->statuses[s] != CLLL_ZERO_COLUMN &&
               warm->statuses[s] != CLLL_NOT_FINITE && warm->statuses[s] != CLLL_BEYOND_PRECISION;
    const double *carried = warm->carried + s * transform_doubles(size);
    double largest = multiply_by_transform(carried, step.transform, square, u).largest;
    return largest * warm->strands[s].applied.largest * size.n < EXACT_INTEGERS &&
           (largest <= MAX_ENTRY_UNCHECKED ||
            !digits_were_lost(start_at(warm, s, k), step.reduced, size, largest));
}

/* The work that was in vain stays in the counts. */
static void start_cold(warm_start *warm, clll_reducer *reducer, int s, int k, count_record *total)
{
    destination step = step_at(warm, s, k);
    count_record wasted = *total;
    warm->strands[s].has_transform = false;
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
    strand *own = &warm->strands[s];
    operations carry = ops_plus((operations){0}, own->applied.nonzeros, warm->price);
    *total = *step.record;
    if (warm->batch.causes[i])
        return;
    if (own->has_transform && !combine(warm, s, k, u))
        start_cold(warm, reducer, s, k, total);
    if (!own->has_transform)
        memcpy(u, step.transform, transform * sizeof *u);
    charge(total, carry);
    warm->carry_flops[i] = carry.flops;
    warm->batch.statuses[i] = warm->statuses[s];
    own->has_transform = warm->statuses[s] == CLLL_OK;
    memcpy(warm->carried + s * transform, u, transform * sizeof *u);
    memcpy(warm->batch.results.reduced + i * basis, step.reduced, basis * sizeof *u);
}

void warm_reduce(warm_start *warm, clll_reducer *reducer)
{
    int strands = warm->part.strands;
    memcpy(warm->strands, warm->entering, strands * sizeof(strand));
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

/* The counted steps of the Givens form, for either arithmetic. */
#include "kernels/algorithm.h"
#include "kernels/algorithms/worst_case.h"
#include "kernels/givens/givens.h"

/* The prices. As in the paper, U is free of flops. Its real operations are counted. */

static operations price_of_reduction(uint64_t l, uint64_t n)
{
    return (operations){
        .flops = 2 * (l + 1) + 1, .mults = 4 * (l + n) + 2, .adds = 4 * (l + n) + 2, .divs = 2};
}

/* a^2, d^2, and one of them times its factor. */
static const operations price_of_diagonal = {.flops = 3, .mults = 3};
/* t = |b|^2 + d^2, and a^2 - a. */
static const operations price_of_length = {.flops = 2, .mults = 2, .adds = 3};

/* A rotation acts on the later columns of R and on those of Q^H. */
static operations price_of_swap(uint64_t n, uint64_t k, uint64_t qh_columns)
{
    uint64_t pairs = n - 1 - k + qh_columns;
    return (operations){
        .flops = 6 * pairs + 5, .mults = 12 * pairs + 3, .adds = 8 * pairs, .divs = 3, .sqrts = 1};
}

static void charge(lattice *lat, int phase, operations price)
{
    lat->counts[phase] += price.flops;
    count_operations(lat->counts, 1, price);
}

operations givens_worst_case(schedule_size size, uint64_t qh_columns, bool is_effective)
{
    operations pass = {0}, test = ops_plus(price_of_diagonal, 1, price_of_length);
    for (uint64_t k = 1; k < size.n; k++) {
        for (uint64_t l = is_effective ? k - 1 : 0; l < k; l++)
            pass = ops_plus(pass, 1, price_of_reduction(l, size.n));
        pass = ops_plus(ops_plus(pass, 1, test), 1, price_of_swap(size.n, k, qh_columns));
    }
    return ops_plus(ops_flops(cost_gso(size.m, size.n)), size.super_iterations, pass);
}

static const givens_arithmetic *arithmetic_of(const lattice *lat)
{
    return lat->settings->word_length ? &givens_in_words : &givens_in_doubles;
}

/* A trace and the safeguards of precision read the squared Gram-Schmidt lengths. */
static void note_norm(lattice *lat, int k)
{
    const kernel_settings *settings = lat->settings;
    double length = r_column(lat, k)[k].re;
    if (settings->word_length && lat->trace)
        length = scalbn(length, -fraction_bits(settings) - lat->exponent);
    lat->norm[k] = length * length;
}

/* Sets the input factors from B. */
static void givens_factorise(lattice *lat)
{
    factors in = record_of(lat)->in;
    ptrdiff_t n = lat->n;
    unpriced_gso(lat);
    /* The first has set `factorised` by now, so a later one is known by its flops. */
    lat->counts[COUNT_REFACTORISATION_FLOPS] +=
        lat->counts[COUNT_FLOPS_GSO] ? cost_gso(lat->m, n) : 0;
    lat->counts[COUNT_FLOPS_GSO] += cost_gso(lat->m, n);
    for (int i = 0; i < n && lat->status == CLLL_OK; i++) {
        double length = sqrt(lat->norm[i]);
        for (int k = 0; k < n; k++)
            in.r[k * n + i] = scalar_scale(mu_at(lat, k, i), length);
        for (int j = 0; j < lat->settings->qh_columns; j++)
            in.qh[j * n + i] =
                scalar_divide(scalar_conj(scalar_get(work_row(lat, j), i, 2)), length);
    }
}

/* Copies the input factors to those that the steps work on. */
static void givens_start(lattice *lat)
{
    givens_record *record = record_of(lat);
    size_t n = lat->n;
    memcpy(record->out.r, record->in.r, n * n * sizeof(scalar));
    memcpy(record->out.qh, record->in.qh, n * lat->settings->qh_columns * sizeof(scalar));
    for (int k = 0; k < lat->n; k++) {
        scalar *diagonal = &r_column(lat, k)[k];
        if (lat->settings->word_length && diagonal->re == 0) {
            diagonal->re = 1;
            record->zero_diagonals++;
        }
        note_norm(lat, k);
    }
}

/* A reduction that is skipped has been worked out, to find that it would overflow. */
static void givens_size_reduce(lattice *lat, int k, int l)
{
    enum reduction_outcome outcome = arithmetic_of(lat)->reduce(lat, k, l);
    if (outcome == NOTHING_TO_REDUCE)
        return;
    lat->counts[COUNT_SIZE_REDUCTIONS] += outcome == REDUCED;
    record_of(lat)->skipped_reductions += outcome == SKIPPED;
    charge(lat, l == k - 1 ? COUNT_FLOPS_SIZE_ADJACENT : COUNT_FLOPS_SIZE_FULL,
           price_of_reduction(l, lat->n));
}

static void givens_size_reduce_down_from(lattice *lat, int k, int l)
{
    for (; l >= 0; l--)
        givens_size_reduce(lat, k, l);
}

/* Words have no guard: they clip. */
static bool has_grown(const lattice *lat, int k)
{
    const scalar *r = r_column(lat, k);
    for (int l = 0; l < k && !lat->settings->word_length; l++)
        if (max_real(fabs(r[l].re), fabs(r[l].im)) > lat->growth_limit * r_column(lat, l)[l].re)
            return true;
    return false;
}

static bool givens_lovasz_holds(lattice *lat, int k)
{
    const givens_arithmetic *numbers = arithmetic_of(lat);
    lat->counts[COUNT_LOVASZ_TESTS]++;
    charge(lat, COUNT_FLOPS_LOVASZ, ops_plus(price_of_diagonal, 1, price_of_length));
    return !(numbers->fails_lovasz(lat, k) && numbers->progresses(lat, k));
}

static bool givens_siegel_holds(lattice *lat, int k)
{
    const givens_arithmetic *numbers = arithmetic_of(lat);
    lat->counts[COUNT_LOVASZ_TESTS]++;
    charge(lat, COUNT_FLOPS_LOVASZ, price_of_diagonal);
    if (!numbers->fails_siegel(lat, k))
        return true;
    givens_size_reduce(lat, k, k - 1);
    charge(lat, COUNT_FLOPS_LOVASZ, price_of_length);
    return !numbers->progresses(lat, k);
}

static void givens_swap(lattice *lat, int k)
{
    scalar *left = r_column(lat, k - 1), *right = r_column(lat, k);
    for (int i = 0; i < k - 1; i++) {
        scalar held = left[i];
        left[i] = right[i];
        right[i] = held;
    }
    exchange_pointers(lat, k - 1, k);
    arithmetic_of(lat)->rotate(lat, k, left[k - 1].re, right[k - 1], right[k].re);
    note_norm(lat, k - 1);
    note_norm(lat, k);
    lat->counts[COUNT_SWAPS]++;
    charge(lat, COUNT_FLOPS_SWAP, price_of_swap(lat->n, k, lat->settings->qh_columns));
}

void givens_schedule(lattice *lat)
{
    static const form_steps steps = {.gso = givens_start,
                                     .size_reduce = givens_size_reduce,
                                     .has_grown = has_grown,
                                     .lovasz_holds = givens_lovasz_holds,
                                     .siegel_holds = givens_siegel_holds};
    const inner_loops *on_mu = lat->loops;
    inner_loops on_r = *on_mu;
    on_r.size_reduce_down_from = givens_size_reduce_down_from;
    on_r.swap_columns = givens_swap;
    lat->form = &steps;
    lat->loops = &on_r;
    lat->settings->algorithm->run(lat);
    lat->form = NULL;
    lat->loops = on_mu;
}

void givens_kernel(lattice *lat)
{
    givens_factorise(lat);
    if (lat->status != CLLL_OK)
        return;
    if (lat->settings->word_length)
        quantise_factors(lat);
    givens_schedule(lat);
}

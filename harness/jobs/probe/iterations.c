/* One run of LLL: Lemma 1 at each iteration, its size reductions, and the bounds on its result. */
#include "harness/jobs/probe/inspect.h"

#include <math.h>
#include <string.h>

#define SPREAD_SLACK 1e-12
#define BOUND_SLACK 1e-9

enum {
    LENGTHS_SPREAD,
    NON_ADJACENT_REDUCTIONS,
    NON_ADJACENT_CHANCES,
    REVERSAL_SPREADS_LENGTHS,
    LENGTH_BOUND_BROKEN,
    INPUT_LENGTH_BOUND_BROKEN,
    INPUT_B1_TOO_LONG
};

static bool has_spread(extremes before, extremes after)
{
    return after.most > before.most * (1 + SPREAD_SLACK) ||
           after.least < before.least * (1 - SPREAD_SLACK);
}

/* Follows k through Algorithm 2 by what each iteration added to the counts. */
static void follow(void *context, const traced_state *state)
{
    walk *path = context;
    const uint64_t *counts = state->counts;
    const double *norm = state->norm;
    extremes now = {.least = INFINITY};
    for (int i = 0; i < state->n; i++)
        now = (extremes){.least = fmin(now.least, norm[i]), .most = fmax(now.most, norm[i])};
    if (path->steps++ > 0) {
        bool swapped = counts[COUNT_SWAPS] > path->seen[COUNT_SWAPS];
        path->spreads += has_spread(path->lengths, now);
        path->adjacent += counts[COUNT_FLOPS_SIZE_ADJACENT] > path->seen[COUNT_FLOPS_SIZE_ADJACENT];
        path->chances += swapped ? 0 : path->k - 1;
        path->k = swapped ? max_int(path->k - 1, 1) : path->k + 1;
    }
    path->lengths = now;
    memcpy(path->seen, counts, sizeof path->seen);
}

/* A reversal is made of swaps that the Lovasz test did not ask for. */
static bool reversal_spreads(const number *basis, int n)
{
    SCOPED(free_array) number *reversed = allocate((size_t)n * n, sizeof *reversed);
    for (ptrdiff_t k = 0; k < n; k++)
        memcpy(reversed + k * n, basis + (n - 1 - k) * n, n * sizeof *basis);
    return has_spread(extremes_of(basis, n), extremes_of(reversed, n));
}

/* Natural logarithms of the three ratios that Section II-B bounds. */
typedef struct {
    double hermite;       /* ||b_1|| / det^(1/n) */
    double approximation; /* ||b_1|| / min ||b^_i||, which is at least ||b_1|| / lambda_1 */
    double defect;        /* prod ||b_i|| / det */
} length_ratios;

static length_ratios ratios_of(const number *basis, int n)
{
    SCOPED(free_array) number *r = triangular_factor(basis, n, n);
    double first = log(squared_diagonal(r, n, 0)) / 2, least = first, det = 0, lengths = 0;
    for (int i = 0; i < n; i++) {
        double length = log(squared_diagonal(r, n, i)) / 2;
        least = fmin(least, length);
        det += length;
        lengths += log(sum_of_squares((const double *)(basis + (ptrdiff_t)i * n), 2 * n)) / 2;
    }
    return (length_ratios){
        .hermite = first - det / n, .approximation = first - least, .defect = lengths - det};
}

static bool breaks_a_bound(length_ratios found, int n, double log_alpha)
{
    double unit = (n - 1) * log_alpha / 4 + BOUND_SLACK;
    return !(found.hermite <= unit && found.approximation <= 2 * unit && found.defect <= n * unit);
}

static void look(specimen *s, double *values)
{
    int n = s->key.n;
    double log_delta = log(s->at->options.delta), log_alpha = -log(s->at->options.delta - 0.5);
    const number *reduced = reduced_basis(s->runs);
    length_ratios input = ratios_of(s->basis, n);
    values[LENGTHS_SPREAD] = s->path.spreads > 0;
    values[NON_ADJACENT_REDUCTIONS] =
        count_of(s->runs, COUNT_SIZE_REDUCTIONS) - (double)s->path.adjacent;
    values[NON_ADJACENT_CHANCES] = (double)s->path.chances;
    values[REVERSAL_SPREADS_LENGTHS] = reversal_spreads(reduced, n);
    values[LENGTH_BOUND_BROKEN] = breaks_a_bound(ratios_of(reduced, n), n, log_alpha);
    values[INPUT_LENGTH_BOUND_BROKEN] = breaks_a_bound(input, n, log_alpha);
    /* Proposition 5 has c^((n-1)/4) / sqrt(delta), with c = alpha / delta^2. */
    values[INPUT_B1_TOO_LONG] =
        input.hermite > (n - 1) * (log_alpha - 2 * log_delta) / 4 - log_delta / 2;
}

const experiment iterations_experiment = {
    .name = "walk",
    .look = look,
    .most_n = MOST_COLUMNS,
    .trace = follow,
    .kernels = {{.algorithm = "lll"}},
    .quantities =
        {
            [LENGTHS_SPREAD] = {.name = "lengths_spread"},
            [NON_ADJACENT_REDUCTIONS] = {.name = "non_adjacent_reductions"},
            [NON_ADJACENT_CHANCES] = {.name = "non_adjacent_chances"},
            [REVERSAL_SPREADS_LENGTHS] = {.name = "reversal_spreads_lengths"},
            [LENGTH_BOUND_BROKEN] = {.name = "length_bound_broken"},
            [INPUT_LENGTH_BOUND_BROKEN] = {.name = "input_length_bound_broken"},
            [INPUT_B1_TOO_LONG] = {.name = "input_b1_too_long"},
        },
};

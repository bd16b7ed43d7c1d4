/* Judges the measures of a result against its contract. */
#include "harness/verify/verify.h"

#include "harness/verify/measure.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    QUAD_BYTES = 16
};

struct verifier {
    contract terms;
    measure_function *measure;
    int lanes;
    double log_alpha;    /* alpha = 1 / (delta - 1/2), or 1 / (delta - 1/4) for real entries */
    double log_per_swap; /* log 1/delta */
    double log_unit;     /* of the length bounds, with the tolerance */
    double largest_approximation; /* of ||b_1||^2 to the shortest squared Gram-Schmidt length */
    measure_room room;
    measures seen[MOST_MEASURE_LANES];
};

const char *flaw_text(flaw kind)
{
    static const char *const texts[FLAW_KINDS] = {
        [FLAW_NONE] = "ok",
        [FLAW_NOT_INTEGRAL] = "verification failed: U is not an integer matrix",
        [FLAW_DETERMINANT] = "verification failed: U is not unimodular",
        [FLAW_PRODUCT] = "verification failed: the reduced basis is not B U",
        [FLAW_CONDITION] = "verification failed: B U does not meet the reduction condition",
        [FLAW_ITERATIONS] = "verification failed: more tests passed than swaps + n - 1",
        [FLAW_POTENTIAL] = "verification failed: more swaps than the potential allows",
        [FLAW_SPREAD] = "verification failed: the Gram-Schmidt lengths spread out",
        [FLAW_LENGTHS] = "verification failed: a length bound of LLL is broken",
        [FLAW_WORDS] = "verification failed: the words of R do not meet the reduction condition",
        [FLAW_BUDGET] = "verification failed: more swaps than --max-swaps",
        [FLAW_UNDECIDED] = "verification failed: a search gave up on the reduction condition",
    };
    return texts[kind];
}

static void choose_measure(verifier *checker)
{
    const panel_routines *panels = &plain_panels;
    measure_function *in_lanes = measure_double;
    int lanes = 1;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        bool is_wider = __builtin_cpu_supports("avx512f");
        panels = is_wider ? &avx512_panels : &avx2_panels;
        in_lanes = is_wider ? measure_avx512 : measure_avx2;
        lanes = is_wider ? 8 : 4;
    }
#endif
    bool takes_panels = is_for_panels(&checker->terms);
    checker->room.panels = takes_panels ? panels : NULL;
    checker->measure = takes_panels ? measure_double : in_lanes;
    checker->lanes = takes_panels ? 1 : lanes;
}

verifier *verifier_new(const contract *terms, pool *memory)
{
    verifier *checker = pool_allocate(memory, 1, sizeof *checker);
    size_t n = terms->n;
    checker->terms = *terms;
    checker->log_alpha = -log(terms->delta - terms->parts / 4.0);
    checker->log_per_swap = -log(terms->delta);
    checker->log_unit =
        (terms->n - 1) * (checker->log_alpha / 4 + terms->tolerance) + terms->tolerance;
    checker->largest_approximation = exp(4 * checker->log_unit);
    choose_measure(checker);
    checker->room.numbers =
        pool_allocate(memory, measure_scratch(terms),
                      checker->lanes > 1 ? checker->lanes * sizeof(double) : QUAD_BYTES);
    checker->room.for_panels =
        pool_allocate(memory, checker->room.panels ? panel_scratch(terms) : 0, 1);
    double *lengths = pool_allocate(memory, 3 * n * MOST_MEASURE_LANES, sizeof(double));
    for (size_t l = 0; l < MOST_MEASURE_LANES; l++) {
        checker->seen[l].before = lengths + 3 * l * n;
        checker->seen[l].after = checker->seen[l].before + n;
        checker->seen[l].length = checker->seen[l].after + n;
    }
    return checker;
}

/* A product of any size, which needs only one logarithm at the end. */
typedef struct {
    double fraction;
    int64_t exponent;
} product;

static __attribute__((noinline, const)) product normalised(product x)
{
    int shift = 0;
    double fraction = frexp(x.fraction, &shift);
    return (product){.fraction = fraction, .exponent = x.exponent + shift};
}

static inline void multiply(product *total, double factor)
{
    total->fraction *= factor;
    if (__builtin_expect(!(total->fraction > 0x1p-100 && total->fraction < 0x1p100), 0))
        *total = normalised(*total);
}

static double log_of(product total)
{
    return log(total.fraction) + (double)total.exponent * M_LN2;
}

/* floor(log2 x) for a normal number. */
static int binary_exponent(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (int)(bits >> (DBL_MANT_DIG - 1) & 0x7ff) - (DBL_MAX_EXP - 1);
}

/* Whether log x >= least. The exponent alone settles most cases. */
static bool log_reaches(product x, double least)
{
    return (x.fraction >= DBL_MIN &&
            (double)(binary_exponent(x.fraction) + x.exponent) * M_LN2 >= least) ||
           log_of(x) >= least;
}

static double shifted(double x, int64_t exponent)
{
    return exponent == 0 ? x : scalbln(x, exponent);
}

/* Of n squared Gram-Schmidt lengths. */
typedef struct {
    double least, most;
    product volume, potential; /* det^2 and D */
} profile;

static inline profile profile_of(const double *norm, int n)
{
    profile p = {norm[0], norm[0], {1, 0}, {1, 0}};
    for (int i = 0; i < n; i++) {
        p.least = norm[i] < p.least ? norm[i] : p.least;
        p.most = norm[i] > p.most ? norm[i] : p.most;
        multiply(&p.potential, p.volume.fraction);
        p.potential.exponent += p.volume.exponent;
        multiply(&p.volume, norm[i]);
    }
    return p;
}

static product quotient(product x, product y)
{
    return (product){x.fraction / y.fraction, x.exponent - y.exponent};
}

static flaw blame(finding *found, unsigned promises, flaw kind)
{
    found->broken = promises;
    return kind;
}

static flaw judge_run(const verifier *checker, const kernel_result *one, const profile *start,
                      const profile *end)
{
    const contract *terms = &checker->terms;
    const uint64_t *counts = one->record->counts;
    uint64_t swaps = counts[COUNT_SWAPS];
    /* A restart goes from the first column to the last once more; the other rescues do not. */
    uint64_t climbs = 1 + (uint64_t)one->record->restarts;
    if ((terms->promise & ITERATION_LAW) &&
        counts[COUNT_LOVASZ_TESTS] > 2 * swaps + climbs * (terms->n - 1))
        return blame(one->finding, ITERATION_LAW, FLAW_ITERATIONS);
    if (terms->max_swaps > 0 && swaps > (uint64_t)terms->max_swaps)
        return FLAW_BUDGET;
    if ((terms->promise & INSERTION_LAW) &&
        !((double)counts[COUNT_INSERTIONS] * checker->log_per_swap - terms->tolerance * terms->n <=
          log_of(quotient(start->potential, end->potential))))
        return blame(one->finding, INSERTION_LAW, FLAW_POTENTIAL);
    if (!(terms->promise & POTENTIAL_LAW))
        return FLAW_NONE;
    double spent = (double)swaps * checker->log_per_swap - terms->tolerance * terms->n;
    double pairs = terms->n * (terms->n - 1) / 2.0;
    if (!log_reaches(quotient(start->potential, end->potential), spent) ||
        (pairs > 0 &&
         !log_reaches((product){.fraction = start->most / start->least}, spent / pairs)))
        return blame(one->finding, POTENTIAL_LAW, FLAW_POTENTIAL);
    if (!(end->most <= start->most * (1 + terms->tolerance) &&
          end->least >= start->least * (1 - terms->tolerance)))
        return blame(one->finding, POTENTIAL_LAW, FLAW_SPREAD);
    return FLAW_NONE;
}

/* The bounds of Section II-B. The shortest Gram-Schmidt length, which is at most lambda_1, stands
 * in for it. The bound on the product of the lengths needs full size reduction. */
static bool lengths_hold(const verifier *checker, double log_hermite, double approximation,
                         double log_defect)
{
    const contract *terms = &checker->terms;
    double unit = checker->log_unit;
    return log_hermite <= unit && approximation <= checker->largest_approximation &&
           (!(terms->promise & SIZE_REDUCED) || log_defect <= terms->n * unit);
}

static void judge(const verifier *checker, const kernel_result *one, const measures *seen)
{
    const contract *terms = &checker->terms;
    int n = terms->n;
    profile start = profile_of(seen->before, n), end = profile_of(seen->after, n);
    product lengths = {1, 0}, first_to_the_n = {1, 0};
    for (int i = 0; i < n; i++) {
        multiply(&lengths, seen->length[i]);
        multiply(&first_to_the_n, seen->length[0]);
    }
    double log_hermite = log_of(quotient(first_to_the_n, end.volume)) / (2 * n);
    double log_c = checker->log_alpha + 2 * checker->log_per_swap;
    unsigned met = seen->met | RUN_LAWS;
    bool within_budget = one->record->counts[COUNT_SWAPS] < (uint64_t)terms->max_swaps;
    unsigned unmet = (terms->promise | (within_budget ? terms->finished : 0)) & ~met;

    finding *found = one->finding;
    found->broken = 0;
    found->met = seen->met;
    found->undecided = seen->undecided;
    found->has_goal = (terms->finished & ~RUN_LAWS) != 0;
    found->finished = (terms->finished & ~met) == 0;
    found->b1_bound =
        log_hermite <= (n - 1) * log_c / 4 + checker->log_per_swap / 2 + terms->tolerance;
    found->transform_bits = binary_exponent(seen->largest_u) / 2 + 1;
    found->mismatch = seen->exponent == 0 ? sqrt(seen->mismatch) : INFINITY;
    found->quality[LOG_DEFECT] = log_of(quotient(lengths, end.volume)) / 2;
    found->quality[ROOT_HERMITE] = exp(log_hermite / n);
    found->quality[LOG_POTENTIAL] = log_of(end.potential) + M_LN2 * seen->exponent * n * (n - 1);
    found->quality[SHORTEST_GS] = shifted(sqrt(end.least), seen->exponent);
    if (terms->for_rates) {
        found->log_longest_gs = log(end.most) / 2 + M_LN2 * seen->exponent;
        found->log_mean_gs = log_of(start.volume) / (2 * n) + M_LN2 * seen->exponent;
    }

    /* |det U|^2 is a whole number, so one that is close to 1 is 1. */
    product growth = quotient(end.volume, start.volume);
    if (!seen->integral)
        found->flaw = FLAW_NOT_INTEGRAL;
    else if (!(fabs(shifted(growth.fraction, growth.exponent) - 1) <= DOUBLE_TOLERANCE))
        found->flaw = FLAW_DETERMINANT;
    else if (!seen->product_agrees)
        found->flaw = FLAW_PRODUCT;
    else if (unmet & ~seen->undecided)
        found->flaw = blame(found, unmet & ~seen->undecided, FLAW_CONDITION);
    else if (unmet)
        found->flaw = blame(found, unmet, FLAW_UNDECIDED);
    else if ((terms->promise & LOVASZ) && !terms->mu_is_free &&
             !lengths_hold(checker, log_hermite, seen->length[0] / end.least,
                           found->quality[LOG_DEFECT]))
        found->flaw = blame(found, LOVASZ, FLAW_LENGTHS);
    else
        found->flaw = judge_run(checker, one, &start, &end);
}

/* Rounding in doubles can fail a right result on an ill-conditioned basis, so only a second look
 * in higher precision convicts. */
static void conclude(verifier *checker, const kernel_result *one, measures *seen)
{
    if (one->remembered && !is_remembered(one))
        memcpy(one->remembered, seen->before, checker->terms.n * sizeof *seen->before);
    judge(checker, one, seen);
    if (one->finding->flaw != FLAW_NONE) {
        kernel_result afresh = *one;
        afresh.remembered = NULL;
        measure_quad(&checker->terms, &afresh, &checker->room, seen);
        judge(checker, one, seen);
    }
}

void verify(verifier *checker, const kernel_result *cases, int count)
{
    /* These need the whole factor of B. */
    bool forgets = goes_by_r(&checker->terms) ||
                   ((checker->terms.promise | checker->terms.finished) & ONE_CASE_CONDITIONS);
    for (int done = 0; done < count; done += checker->lanes) {
        kernel_result group[MOST_MEASURE_LANES];
        for (int l = 0; l < checker->lanes; l++) {
            group[l] = cases[done + l < count ? done + l : done];
            group[l].remembered = forgets ? NULL : group[l].remembered;
        }
        checker->measure(&checker->terms, group, &checker->room, checker->seen);
        for (int l = 0; l < checker->lanes && done + l < count; l++)
            conclude(checker, &group[l], &checker->seen[l]);
    }
}

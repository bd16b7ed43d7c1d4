/* What the verifier is given, and what it answers. */
#ifndef HARNESS_VERIFY_CONTRACT_H
#define HARNESS_VERIFY_CONTRACT_H

#include "counters/counts.h"
#include "kernels/conditions.h"
#include "results/quality.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The tolerance for a kernel in doubles: far above their rounding, far below any real fault. */
#define DOUBLE_TOLERANCE 1e-6
/* For one in floats. Whether U is unimodular is still decided exactly. */
#define SINGLE_TOLERANCE 1e-3

/* What is claimed of each result. */
typedef struct {
    int m, n, parts;
    unsigned promise;  /* must hold */
    unsigned finished; /* is only reported */
    double delta, zeta;
    int window, block_size;
    bool mu_is_free;     /* no size reduction is promised, so Lovasz's condition bounds no length */
    int max_swaps;       /* a run with fewer swaps than this must meet `finished` too */
    double tolerance;    /* the relative slack in every comparison */
    uint64_t node_limit; /* of one search of the verifier's own */
    bool for_rates;      /* a finding gets the logarithms that only the rates need */
} contract;

typedef enum {
    FLAW_NONE,
    FLAW_NOT_INTEGRAL,
    FLAW_DETERMINANT,
    FLAW_PRODUCT,
    FLAW_CONDITION,
    FLAW_ITERATIONS,
    FLAW_POTENTIAL,
    FLAW_SPREAD,
    FLAW_LENGTHS,
    FLAW_BUDGET,
    FLAW_UNDECIDED,
    FLAW_WORDS,
    FLAW_KINDS
} flaw;

typedef struct {
    flaw flaw;
    unsigned broken;         /* the promises behind the flaw, if any */
    unsigned met, undecided; /* of the conditions in the contract */
    bool has_goal;           /* contract.finished is not empty */
    bool finished;           /* meets contract.finished */
    bool b1_bound;           /* ||b_1|| meets the bound of Section V-A */
    int transform_bits;      /* floor(log2 of the largest |entry| of U) + 1 */
    double quality[QUALITY_KINDS];
    double log_longest_gs, log_mean_gs; /* of max ||b^_i|| and det^(1/n); see `for_rates` */
    /* No column of the reduced basis is further, relatively, from the one that `factors` are of.
     * Infinite if they are of a scaled basis. */
    double mismatch;
} finding;

/* One result to check. */
typedef struct {
    const double *basis, *reduced, *transform;
    const count_record *record;
    finding *finding;
    /* Room for n numbers, or NULL. The verifier keeps the Gram-Schmidt lengths of the basis there,
     * for other results on the same basis. The first is zero until then. */
    double *remembered;
    /* Room for n x n complex entries, or NULL in all cases of a call. Column k gets mu_kj of B U in
     * the rows j < k, and then the squared Gram-Schmidt length. */
    double *factors;
} kernel_result;

#endif

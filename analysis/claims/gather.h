/* The ways in which a claim finds its cases. The comments give what `of` holds. */
#ifndef ANALYSIS_CLAIMS_GATHER_H
#define ANALYSIS_CLAIMS_GATHER_H

#include "analysis/claims/evidence.h"

typedef void gatherer(const claim *self, const evidence *results, json_t *cases);

/* From probes */
gatherer probe_values;        /* quantity, less its x if it has one */
gatherer probe_ratios;        /* quantity over quantity */
gatherer probe_largest_ratio; /* the same, but only the largest */
gatherer fixed_example;       /* quantity that is the same in every trial */
gatherer initial_potential, smallest_length_law, smallest_length_in_base;

/* From sweeps */
gatherer bound_ratios; /* bound, algorithm, basis */
gatherer jalden_ratios;
gatherer count_ratios; /* count, key, text: the sibling's count over that of lll */
gatherer real_cost_ratios, cholesky_ratios;
gatherer growth_exponents; /* algorithm, count */
gatherer failed_shares;    /* algorithm */
gatherer long_b1_shares;

/* From bit error rates */
gatherer gaps_at_n_passes, dollar_gaps, early_gaps;
gatherer slope_ratios; /* algorithm, with one super-iteration if it takes any */

/* From algebra */
gatherer factor_margins;

#endif

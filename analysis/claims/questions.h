/* The open questions of the paper's conclusion, and the curves of its figures. */
#ifndef ANALYSIS_CLAIMS_QUESTIONS_H
#define ANALYSIS_CLAIMS_QUESTIONS_H

#include "analysis/claims/evidence.h"

/* Adds "findings", a table of measurements, and "answers", a few sentences made from them. */
void answer_questions(json_t *claims, const evidence *results);

/* P(a <= x) for n x n bases of CN(0, 1) entries. */
double smallest_length_cdf(double n, double x);

/* For the files that answer one question each. `at` gives n and delta, and `x` may be NaN. */
json_t *add_finding(json_t *findings, const char *question, const char *quantity,
                    const char *series, const json_t *at, double x, estimate measured);
/* The finding of a probe row that is a share of trials, with its binomial interval. */
json_t *add_share(json_t *findings, const char *question, const json_t *probe);

/* Each leaves `answer` empty if the results hold too little. */
typedef void answerer(const evidence *results, json_t *findings, buffer *answer);
answerer fit_swap_law, measure_stability, measure_diversity, measure_passes, measure_first_gso,
    measure_delta_one, measure_hard_bases, measure_far_tail;

#endif

/* The open questions of the paper's conclusion, and the curves of its figures. */
#ifndef ANALYSIS_CLAIMS_QUESTIONS_H
#define ANALYSIS_CLAIMS_QUESTIONS_H

#include "analysis/claims/evidence.h"

/* A curve keeps the diversity of LLL if it has at least this share of its slope. */
#define FULL_SLOPE 0.9

/* Adds "findings", a table of measurements, and "answers", a few sentences made from them. */
void answer_questions(json_t *claims, const evidence *results);

/* P(a <= x) for n x n bases of CN(0, 1) entries. */
double smallest_length_cdf(double n, double x);

/* For the files that answer one question each. `at` gives n and delta, and `x` may be NaN. */
json_t *add_finding(json_t *findings, const char *question, const char *quantity,
                    const char *series, const json_t *at, double x, estimate measured);

/* Leaves `answer` empty if the results hold too little. */
void fit_swap_law(const evidence *results, json_t *findings, buffer *answer);

#endif

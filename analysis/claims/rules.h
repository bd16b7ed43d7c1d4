/* How measurements become a verdict. Every claim has cases, such as one for each n, and one of two
 * rules.
 *
 * RANGE: the claim is that a number lies in [least, most]. A case holds if its 95% interval lies
 * inside, and fails if it lies outside even when widened for the number of cases (Bonferroni). A
 * case of fewer than FEWEST_FOR_RANGE samples decides nothing. RANGE_OF_SHARE is the same with the
 * binomial interval.
 *
 * ALWAYS: a case fails with one counterexample, and holds with none in FEWEST_FOR_ALWAYS trials.
 *
 * One case that fails refutes a claim. A case that holds is evidence only if it could have failed,
 * which is shown by its control: the same rule, at the same n and delta, on something that the
 * claim is not true of. A claim is reproduced if all cases hold and the control of at least one
 * fails. If no control fails, the verdict is withheld. */
#ifndef ANALYSIS_CLAIMS_RULES_H
#define ANALYSIS_CLAIMS_RULES_H

#include "analysis/claims/estimate.h"
#include "support/json.h"

enum {
    FEWEST_FOR_RANGE = 30,
    FEWEST_FOR_ALWAYS = 1000
};

typedef struct evidence evidence;

/* Calls add_case for each case that the results hold, steered by `of`. */
typedef void gatherer(const char *const *of, const evidence *results, json_t *cases);

typedef struct {
    const char *words; /* what each case measures */
    gatherer *gather;
    const char *of[3];
} gauge;

/* Only the first kind is in the tally. */
typedef enum {
    TESTED,
    MEASUREMENT,  /* a verdict would rest on our threshold for a word, or on a time */
    CORRECTION,   /* our own statement, not the paper's */
    TRUE_BY_MODEL /* no run could break it */
} claim_kind;

typedef struct {
    const char *name, *section, *statement;
    claim_kind kind;
    enum {
        RANGE,
        RANGE_OF_SHARE,
        ALWAYS
    } rule;
    double least, most;
    gauge test, control;
} claim;

/* A case without a value is dropped. For ALWAYS, the value is the share of counterexamples. A
 * control belongs to the case with the same label. */
void add_case(json_t *cases, estimate measured, const char *label, ...) PRINTF_LIKE(3);

/* Completes the cases, and returns the claim's row. */
json_t *judge_claim(const claim *self, json_t *cases, const json_t *controls);

/* From the table of all claims; NULL past its end. */
const claim *claim_at(int index);

#endif

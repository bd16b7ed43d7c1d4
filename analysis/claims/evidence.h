/* The rows of all result files in a folder, found by what they are and not by file name. */
#ifndef ANALYSIS_CLAIMS_EVIDENCE_H
#define ANALYSIS_CLAIMS_EVIDENCE_H

#include "analysis/claims/rules.h"

/* Where two files hold the same sweep or probe point, the one with more trials is kept. */
struct evidence {
    json_t *sweeps;                   /* points on square i.i.d. bases with the default settings */
    json_t *check;                    /* of those */
    json_t *hard_sweeps, *hard_check; /* the same on `conditioned` bases, for the controls */
    json_t *far_tails; /* those with --importance instead, each with its rows of "tails" */
    json_t *probes;
    json_t *groups; /* all these rows, to be looked up by experiment */
    json_t *links;  /* whole ber documents on square i.i.d. channels */
};

/* Whether evidence_init will ask for the table "tails" of a document. */
bool has_far_tails(const json_t *document);
void evidence_init(evidence *results, json_t *documents);
void evidence_clear(evidence *results);

/* Whether a sweep point is of that algorithm and budget ("" for none), complex and primal. */
bool is_plain(const json_t *point, const char *algorithm, const char *budget);
/* The sweep point that differs from `point` only in having that text under `key`; may be NULL. */
const json_t *sibling(const evidence *results, const json_t *point, const char *key,
                      const char *text);
/* The probe row of another quantity from the same trials. */
const json_t *companion(const evidence *results, const json_t *row, const char *quantity);
/* A row of a ber document's "curves" in the paper's model; `super_iterations` is 0 for none. */
const json_t *find_curve(const json_t *link, const char *algorithm, const char *detector,
                         double super_iterations);

/* The trials of a probe row that a kernel refused. */
double probe_refusals(const json_t *row);
/* A NULL row gives NaN. The trials that a mean leaves out may be the costliest, so such a mean has
 * no samples to decide with. */
estimate mean_count(const json_t *point, const char *name);
estimate probe_mean(const json_t *row);
/* The slope of a curve over that of lll, between the last two SNRs at which both have errors
 * enough. */
estimate relative_slope(const json_t *link, const json_t *curve);

#endif

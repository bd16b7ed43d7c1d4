/* Each point against its reference: the table "ratios", and the same in words. The points must have
 * been given their blocks. */
#ifndef ANALYSIS_RATIOS_RATIOS_H
#define ANALYSIS_RATIOS_RATIOS_H

#include "analysis/ratios/paired.h"
#include "analysis/ratios/reference.h"

/* A row for each pair and quantity. It is for writing only: the `keys` of its point are text that
 * the rows share. */
json_t *ratio_rows(const pair_list *pairs, key_set keys);
/* Puts "ratio", "lower", "upper", "verdict", "paired" and "reason". */
void put_ratio(json_t *row, mean_ratio found);

/* These are to be freed. "delta = 0.99": the settings of the reference that its point lacks. */
char *reference_settings(const matched_pair *pair);
/* "size-reduced, lovasz": what the reference promises, and the point's bases are not known to meet.
 * NULL if a result does not say, the reference promises nothing, or no trial passed. */
char *unmet_conditions(const matched_pair *pair);

/* Whether a point is like the one shown, but has a delta nearer 3/4 or else a larger n. */
bool says_more(const json_t *point, const json_t *shown);

/* A row for each algorithm with its settings but delta, about the pair at its first channels, the
 * delta nearest 3/4 and the largest n. It has "reducer", "case", "reference", "verdict" and "text",
 * and in words "flops", "swaps", the length and "unmet". The user's own algorithms come first, then
 * those with the guarantee of the reference, each from the cheapest. `place`, which may be NULL,
 * names the file of the reference. */
json_t *ratio_verdicts(const pair_list *pairs, const char *place);

enum {
    MOST_VERDICTS_TOLD = 4
};

/* The first few of those, for the terminal. */
void print_ratios(const pair_list *pairs, const char *place);

#endif

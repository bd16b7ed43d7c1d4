/* Which point of the reference algorithm each other point is held against. */
#ifndef ANALYSIS_RATIOS_REFERENCE_H
#define ANALYSIS_RATIOS_REFERENCE_H

#include "results/parameters.h"

typedef struct {
    json_t *point, *reference;
    size_t index, reference_index; /* in their tables of points */
} matched_pair;

typedef struct {
    matched_pair *pair;
    size_t count;
} pair_list;

/* "lll" if it is among the names, which end with NULL; else the first that reduces. */
const char *default_reference(const char *const *names);
/* The algorithms of some points, each once and in order, and then NULL. Free the array alone. */
const char **algorithms_of(const json_t *points);

/* Gives each of `points` a point of that algorithm among `references` with the same channel keys,
 * and if there is one, with the same value of each setting that both have. Of several, it is the
 * one with the fewest settings, and then the delta nearest 3/4. If the two tables are one, the
 * reference's own points are left out. */
pair_list match_references(const json_t *points, const json_t *references, const char *name);
void pairs_clear(pair_list *pairs);

/* The keys of the method that the user sets, besides the algorithm. */
key_set setting_keys(void);

#endif

/* The parameters that are fixed for a whole run, from its context into its rows. */
#ifndef RESULTS_CONTEXT_KEYS_H
#define RESULTS_CONTEXT_KEYS_H

#include "results/parameters.h"

/* Gives each point of a sweep, ber or reduce result the keys FROM_CONTEXT that it lacks, and each
 * curve the keys of its points. A run that is written and a file of an earlier release that is read
 * both go through this, so they cannot disagree. */
void add_context_keys(json_t *document);
/* Those keys for the algorithm of that name, for rows that are written before their document ends.
 */
json_t *context_keys(const json_t *document, const char *name);

#endif

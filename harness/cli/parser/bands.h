/* The options for bands. */
#ifndef HARNESS_CLI_PARSER_BANDS_H
#define HARNESS_CLI_PARSER_BANDS_H

#include "harness/cli/parser/request.h"

/* Once the ensembles are read. If one of them needs bands, all have them. */
bool read_ensemble_bands(request *asked, fault *why);
/* For a command that gives intervals, once the request is settled and has its trials: finds the
 * bands of a file, and rounds the trials up to whole ones. */
bool settle_bands(request *asked, fault *why);
/* Says what the bands are, and where the intervals are in doubt. */
void remark_on_bands(const request *asked, bool copies_are_known);

#endif

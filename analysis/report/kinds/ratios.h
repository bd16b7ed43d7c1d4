/* Each algorithm of a sweep against the reference. */
#ifndef ANALYSIS_REPORT_KINDS_RATIOS_H
#define ANALYSIS_REPORT_KINDS_RATIOS_H

#include "support/json.h"

/* Gives a sweep, whose points have their blocks, its "verdicts" and "effects", and each point its
 * "ratios". They are found anew, so that a file of an earlier release has them too. */
void attach_ratios(json_t *sweep);

#endif

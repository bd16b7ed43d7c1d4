/* A long run: stages of trials, in turn, that end in one result file. This is where `sweep` and
 * `ber` get their ranks, progress, checkpoints and answer to Ctrl-C. */
#ifndef HARNESS_ENGINE_STUDY_H
#define HARNESS_ENGINE_STUDY_H

#include "harness/engine/plan.h"

/* Returns the exit status, with `why` set if that is EXIT_TROUBLE. */
int study_run(const study *plan, const study_options *options, fault *why);

#endif

/* How one trial ended. */
#ifndef HARNESS_JOBS_OUTCOME_H
#define HARNESS_JOBS_OUTCOME_H

#include "harness/verify/verify.h"
#include "kernels/clll.h"
#include "support/fault.h"

/* Why a trial failed, as one number; 0 if it did not. */
typedef uint32_t cause;

cause cause_of_refusal(clll_status status, int column);
/* `withdrawable` says that the promises are those of a plug-in. */
cause cause_of_flaw(const finding *found, bool withdrawable);
/* In fixed point, a clipped word has left a U that is not unimodular. */
#define CAUSE_OF_CLIPPING ((cause)1 << 25)
bool cause_is_refusal(cause failed);

/* A fixed name for programs. */
const char *cause_code(cause failed);
void cause_explain(cause failed, fault *why);

#endif

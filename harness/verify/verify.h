/* Checks a reduction from B, U and the counts alone. It shares no code with the kernels: it forms
 * B U itself and factorises by Householder reflections. */
#ifndef HARNESS_VERIFY_VERIFY_H
#define HARNESS_VERIFY_VERIFY_H

#include "harness/verify/contract.h"
#include "support/pool.h"

const char *flaw_text(flaw kind);

typedef struct verifier verifier;

verifier *verifier_new(const contract *terms, pool *memory);
void verify(verifier *checker, const kernel_result *cases, int count);

#endif

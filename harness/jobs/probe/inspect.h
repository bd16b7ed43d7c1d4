/* What the experiments ask of a basis or of a kernel's run. */
#ifndef HARNESS_JOBS_PROBE_INSPECT_H
#define HARNESS_JOBS_PROBE_INSPECT_H

#include "harness/jobs/probe/probe.h"
#include "support/scoped.h"

/* Of a run of one trial on a complex basis. */
const number *reduced_basis(const batch *run);
double count_of(const batch *run, int kind);
/* False if either was refused. */
bool same_transform(const batch *a, const batch *b);

/* The n x n matrix R of a complex m x n basis, to be freed. */
number *triangular_factor(const number *basis, int m, int n);
double squared_diagonal(const number *r, int n, int i);
/* Of a square basis. */
extremes extremes_of(const number *basis, int n);

/* Whether a basis meets conditions of kernels/conditions.h as it stands. */
bool basis_meets(const double *basis, shape size, unsigned conditions, double delta);
/* What a recipe without the MMSE extension makes of a square basis, to be freed. */
double *recast(recipe how, const number *basis, int n);
/* Whether F(B) of a square basis is LLL-reduced. */
bool real_form_is_reduced(const number *basis, int n, double delta);

#endif

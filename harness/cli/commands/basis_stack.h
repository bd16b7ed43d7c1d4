/* basis --trials: the bases of a sweep, as one array. */
#ifndef HARNESS_CLI_COMMANDS_BASIS_STACK_H
#define HARNESS_CLI_COMMANDS_BASIS_STACK_H

#include "harness/cli/parser/lists.h"
#include "harness/jobs/point.h"

/* Writes the bases of `count` trials from `first` on: once, or for each of `snrs` if it has any. */
bool write_basis_stack(const char *path, point at, uint64_t first, uint64_t count, const list *snrs,
                       fault *why);

#endif

/* The options that choose the kernels and say how they run. */
#ifndef HARNESS_CLI_PARSER_KERNEL_OPTIONS_H
#define HARNESS_CLI_PARSER_KERNEL_OPTIONS_H

#include "harness/cli/parser/algorithms.h"
#include "harness/cli/parser/grid.h"

/* Lists go into `along`, and single values into `model`, whose recipe is set already. */
bool read_kernel_options(const arguments *args, const own_algorithms *own, point *model,
                         grid *along, fault *why);

#endif

/* The options by which plot and export choose from results. */
#ifndef HARNESS_CLI_PARSER_CHOICES_H
#define HARNESS_CLI_PARSER_CHOICES_H

#include "analysis/rows/selection.h"
#include "harness/cli/parser/options.h"

/* clang-format off */
#define SELECTION_OPTIONS {OPT_ALGORITHM, NULL, "only these algorithms or families"}, \
    {OPT_N, NULL, "only these sizes"}, \
    {OPT_DELTA, NULL, "only these values of delta, and the kernels that take none"}
/* clang-format on */

bool read_selection(const arguments *args, selection *chosen, fault *why);
/* The items of a list of names, as a new array; NULL if the option is not given. */
json_t *option_names(const arguments *args, option id);

#endif

/* The list of --ensemble. */
#ifndef HARNESS_CLI_PARSER_ENSEMBLES_H
#define HARNESS_CLI_PARSER_ENSEMBLES_H

#include "harness/channels/source.h"
#include "harness/cli/parser/options.h"

/* Adds to `sources` a copy of `model` for each ensemble of the list, once, in its order. An item
 * without a name takes that of the item before: kronecker:0.5,0.9 is two ensembles. */
bool read_ensembles(const arguments *args, const source *model, buffer *sources, fault *why);

#endif

/* The list of --algorithm. */
#ifndef HARNESS_CLI_PARSER_ALGORITHMS_H
#define HARNESS_CLI_PARSER_ALGORITHMS_H

#include "harness/cli/parser/options.h"
#include "harness/cli/parser/plugins.h"
#include "support/buffer.h"

typedef struct {
    const algorithm *row;
    bool by_all; /* only "all" asked for it */
} chosen_algorithm;

/* The user's own. */
typedef struct {
    const plugin_set *plugins;
    const algorithm *external; /* may be NULL */
} own_algorithms;

/* Adds a chosen_algorithm to `chosen` for each kernel that the list names, once, in its order.
 * The plug-ins follow if it names none of them, and so does "external". For a command that runs one
 * algorithm, a plug-in is the default instead. */
bool read_algorithms(const arguments *args, const own_algorithms *own, buffer *chosen, fault *why);

#endif

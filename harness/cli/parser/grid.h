/* The steps from the lists of a command line to its points: one for each combination that a kernel
 * takes. Only request_read takes them. */
#ifndef HARNESS_CLI_PARSER_GRID_H
#define HARNESS_CLI_PARSER_GRID_H

#include "harness/cli/parser/lists.h"
#include "harness/cli/parser/request.h"

typedef struct {
    const algorithm *row;
    bool by_all; /* only "all" asked for it */
} chosen_algorithm;

typedef struct {
    point model;       /* what all the points share */
    buffer algorithms; /* of chosen_algorithm */
    list deltas, budgets, columns, snrs;
    list settings[PARAMETER_KINDS]; /* empty for a parameter that is no setting, or is not set */
    int row_factor, extra_rows;
} grid;

/* Adds a chosen_algorithm to `chosen` for each kernel that the list names, once, in its order.
 * The plug-ins follow if it names none of them, and so does "external". For a command that runs one
 * algorithm, a plug-in is the default instead. */
bool read_algorithms(const request *asked, buffer *chosen, fault *why);
/* The model's recipe is set already. */
bool read_kernel_options(request *asked, grid *along, fault *why);
/* Adds a copy of the request's source for each ensemble of the list, once, in its order. An item
 * without a name takes that of the item before: kronecker:0.5,0.9 is two ensembles. */
bool read_ensembles(request *asked, fault *why);
bool grid_points(request *asked, const grid *along, fault *why);
/* Refuses what has no such form, and rounds delta and zeta where they are to be words. */
bool settle_arithmetic(request *asked, const list *arithmetics, fault *why);

#endif

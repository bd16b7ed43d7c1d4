/* From the lists of a command line to its points: one for each combination that a kernel takes. */
#ifndef HARNESS_CLI_PARSER_GRID_H
#define HARNESS_CLI_PARSER_GRID_H

#include "harness/cli/parser/lists.h"
#include "harness/jobs/point.h"

typedef struct {
    buffer algorithms; /* of chosen_algorithm */
    list deltas, budgets, columns, snrs;
    list settings[PARAMETER_KINDS]; /* empty for a parameter that is no setting, or is not set */
    int row_factor, extra_rows;
} grid;

/* Fills `points`. `ensembles` holds a source for each ensemble, and is empty for a file. */
bool grid_points(buffer *points, const grid *along, point model, const buffer *ensembles,
                 const arguments *args, fault *why);

#endif

/* What --arithmetic, --word-length and their companions may be combined with. */
#ifndef HARNESS_CLI_PARSER_ARITHMETIC_H
#define HARNESS_CLI_PARSER_ARITHMETIC_H

#include "harness/cli/parser/lists.h"
#include "harness/jobs/point.h"

/* Refuses what has no such form, and rounds delta and zeta where they are to be words. */
bool settle_arithmetic(point *points, int count, const list *arithmetics, const arguments *args,
                       fault *why);

#endif

/* What a run says at its start: options that nothing in it takes, and searches that will be slow.
 */
#ifndef HARNESS_CLI_PARSER_REMARKS_H
#define HARNESS_CLI_PARSER_REMARKS_H

#include "harness/cli/parser/request.h"
#include "harness/jobs/ber/stage.h"

void note_if_unused(const arguments *args, option id, bool used);
void warn_if_slow(const point *at);
/* Both, for the points of sweep or reduce. */
void remark_on_points(const request *asked);
/* Both, for the curves that ber keeps. */
void remark_on_curves(const arguments *args, const link_stage *link);

#endif

/* What a run says beside its results: options that nothing in it takes, searches that will be slow,
 * and input that did not fit the words. */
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

/* At the end: `clips` is the mean for a channel, and 0 says nothing. */
void remark_on_clips(const request *asked, double clips, int integer_bits);
/* The same for the worst of a document's points. */
void remark_on_clipped_rows(const request *asked, const json_t *document);

#endif

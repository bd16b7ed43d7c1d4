/* The sentences of a checked sweep. `sweeps` is an object of such documents by name. */
#ifndef ANALYSIS_REPORT_ANSWERS_H
#define ANALYSIS_REPORT_ANSWERS_H

#include "support/json.h"

/* The table "answer" of its check. */
const json_t *answer_of(const json_t *sweep);

/* Where the bounds are loose and where the gap appears, from all the sweeps. */
void append_findings(buffer *page, json_t *sweeps);
/* The paper's question, and the rest of the answer of one sweep; nothing if that is empty. */
void append_answer(buffer *page, const json_t *sweep);

/* What a sweep varied, as a title and as the sentences that open its report. */
char *title_of_sweeps(json_t *sweeps);
void append_sweep_opening(buffer *page, json_t *sweeps);
bool has_users_algorithm(const json_t *sweep);

#endif

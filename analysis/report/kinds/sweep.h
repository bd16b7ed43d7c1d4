#ifndef ANALYSIS_REPORT_KINDS_SWEEP_H
#define ANALYSIS_REPORT_KINDS_SWEEP_H

#include "support/json.h"

/* The paper's question, and what each of some checked sweeps answers. */
void append_answers(buffer *page, json_t *sweeps);

#endif

#ifndef ANALYSIS_REPORT_REPORT_H
#define ANALYSIS_REPORT_REPORT_H

#include "support/json.h"

/* One page on the documents, after attach_checks, and on the figures drawn in `folder`. */
bool append_report(buffer *page, json_t *documents, const json_t *figures, const char *folder,
                   fault *why);

#endif

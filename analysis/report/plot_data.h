/* Results as the plotting script takes them, so that it computes and names nothing itself. */
#ifndef ANALYSIS_REPORT_PLOT_DATA_H
#define ANALYSIS_REPORT_PLOT_DATA_H

#include "analysis/rows/selection.h"

/* From the documents of load_results, with their checks. Each point gets its "labels" and its
 * "run", and a point of a sweep also its own rows of the other tables. With `overlays`, the sweeps
 * become one document, and so do the runs of ber. Returns a new object, or NULL. */
json_t *prepare_plot_data(json_t *documents, selection *chosen, bool overlays, fault *why);

#endif

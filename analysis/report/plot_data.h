/* Results as the plotting script takes them, so that it computes and names nothing itself. */
#ifndef ANALYSIS_REPORT_PLOT_DATA_H
#define ANALYSIS_REPORT_PLOT_DATA_H

#include "analysis/rows/selection.h"

/* From the documents of load_results, with their checks. Each row that is drawn gets its "labels",
 * which are the words of each parameter; as its "setting", those that are not of the method; its
 * "run"; and whatever its kind of report adds. With `overlays`, the results of a kind become one.
 * Returns a new object, or NULL. */
json_t *prepare_plot_data(json_t *documents, selection *chosen, bool overlays, fault *why);

#endif

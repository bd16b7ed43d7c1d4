/* Runs the plotting script, and prepares what it reads. */
#ifndef ANALYSIS_REPORT_FIGURES_H
#define ANALYSIS_REPORT_FIGURES_H

#include "analysis/rows/selection.h"
#include "analysis/rows/tables.h"

/* What plot and report load. */
table_choice reported_tables(void);

/* Gives each sweep among the documents of load_results its "check" and ratios, so that the script
 * has every bound and computes nothing. The points of an earlier check are let go. */
void attach_checks(json_t *documents);

/* All zeros asks for every figure of each document. */
typedef struct {
    selection chosen;
    bool overlays;
    json_t *names;    /* of the figures to draw */
    const char *size; /* "column" for a single column of a journal */
    const char *file; /* in the folder, for one figure in one format */
    json_t *title;    /* in place of the figure's own */
    json_t *legend;   /* an object, with the new name of a curve under its old one */
} figure_request;

/* Draws into `folder`, which is made if need be. Returns rows of {name, kind, caption}, one for
 * each NAME.png and NAME.pdf, or NULL. */
json_t *draw_figures(json_t *documents, figure_request *asked, const char *folder, fault *why);

/* The folder that `results` is or lies in, to be freed. */
char *folder_of(const char *results);

/* From the documents of load_results, with their checks. Each row that is drawn gets its "labels",
 * which are the words of each parameter; as its "setting", those that are not of the method; its
 * "run"; and whatever its kind of report adds. With `overlays`, the results of a kind become one.
 * Returns a new object, or NULL. */
json_t *prepare_plot_data(json_t *documents, selection *chosen, bool overlays, fault *why);

#endif

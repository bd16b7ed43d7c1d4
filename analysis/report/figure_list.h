/* The figures of a page: a few are open, and the rest are folded under their captions. */
#ifndef ANALYSIS_REPORT_FIGURE_LIST_H
#define ANALYSIS_REPORT_FIGURE_LIST_H

#include "support/json.h"

typedef struct {
    json_t *left; /* the rows of draw_figures that are not on the page yet */
    const char *folder;
    int open;
    bool is_unreadable;
    fault *why; /* which says what could not be read */
} figure_list;

/* Opens the first that is left of the figures in `names`, which has spaces between them. Returns
 * false if there is none, or the page has its five. With NULL for `names`, any will do. */
bool open_figure(buffer *page, figure_list *figures, const char *names);
/* All that are left, as a list of contents in which each entry unfolds. */
void fold_figures(buffer *page, figure_list *figures);

#endif

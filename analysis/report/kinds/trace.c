/* The traces of `reduce --trace`, which have a figure and nothing else. */
#include "analysis/report/kinds.h"

const report_kind trace_report = {.takes = "reduce",
                                  .title = "How a reduction converges",
                                  .open_figures = "convergence",
                                  .draws_iterations = true};

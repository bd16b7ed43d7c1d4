/* How many super-iterations parallel LLL-deep needs. */
#include "analysis/claims/questions.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/results.h"

#include <math.h>

void measure_passes(const evidence *results, json_t *findings, buffer *answer)
{
    const json_t *largest = NULL;
    FOR_EACH_ROW (row, results->sweeps) {
        if (!is_plain(row, "parallel-deep", ""))
            continue;
        add_finding(findings, "super-iterations", "mean", "parallel-deep", row, NAN,
                    mean_count(row, "iterations"));
        add_finding(findings, "super-iterations", "p99", "parallel-deep", row, NAN,
                    (estimate){get_real(row, "iterations_p99"), NAN, 0});
        largest = get_real(row, "n") <= get_real(largest, "n") ? largest : row;
    }
    FOR_EACH_ROW (row, table_of(results->check, "fits")) {
        estimate exponent = {get_real(row, "exponent"), get_real(row, "exponent_ci95"), 0};
        if (!is_plain(row, "parallel-deep", "") || !text_is(row, "count", "iterations") ||
            isnan(exponent.half))
            continue;
        add_finding(findings, "super-iterations", "exponent", "parallel-deep", NULL, NAN, exponent);
        buffer_format(answer,
                      "The local slope of log mean against log n is %s from n = %g to %g, "
                      "and %.2f between the two largest n. At n = %g the mean is %s, and "
                      "the 99th percentile is %g.",
                      estimate_text(row, "exponent", " ± ").text, get_real(row, "n_min"),
                      get_real(row, "n_max"), get_real(row, "last_exponent"),
                      get_real(largest, "n"), estimate_text(largest, "iterations_mean", " ± ").text,
                      get_real(largest, "iterations_p99"));
    }
}

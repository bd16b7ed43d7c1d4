/* How much of the cost of LLL is the Gram-Schmidt pass before its loop. */
#include "analysis/claims/questions.h"
#include "analysis/rows/results.h"

#include <math.h>

/* `shares` are those of one delta, by rising n. */
static void describe_shares(const json_t *shares, buffer *answer)
{
    const json_t *lowest = NULL, *last = last_row(shares);
    double minor_to = NAN;
    FOR_EACH_ROW (row, shares) {
        lowest = get_real(row, "value") >= get_real(lowest, "value") ? lowest : row;
        minor_to = get_real(row, "upper") < 0.5 ? get_real(row, "n") : minor_to;
    }
    buffer_format(answer, "%sAt δ = %g it is lowest at n = %g, with %.0f%%, and %.0f%% at n = %g",
                  answer->length ? " " : "", get_real(last, "delta"), get_real(lowest, "n"),
                  100 * get_real(lowest, "value"), 100 * get_real(last, "value"),
                  get_real(last, "n"));
    if (!isnan(minor_to))
        buffer_format(answer, "; the last n with under half is %g", minor_to);
    buffer_text(answer, ".");
}

void measure_first_gso(const evidence *results, json_t *findings, buffer *answer)
{
    static const double deltas[] = {0.75, 0.99};
    for (int i = 0; i < LENGTH(deltas); i++) {
        json_auto_t *shares = json_array();
        FOR_EACH_ROW (point, results->sweeps) {
            estimate share = quotient(mean_count(point, "flops_gso"), mean_count(point, "flops"));
            if (is_plain(point, "lll", "") && get_real(point, "delta") == deltas[i] &&
                !isnan(share.value))
                insert_sorted(
                    shares,
                    add_finding(findings, "first-gso", "share_of_flops", "lll", point, NAN, share),
                    "n");
        }
        if (json_array_size(shares) > 0)
            describe_shares(shares, answer);
    }
}

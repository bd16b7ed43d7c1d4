/* Bit error rates, and the gaps between their curves. */
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/report/report_tables.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

static void append_gaps(buffer *page, const char *name, const json_t *link)
{
    append_run_heading(page, name, link);
    html_table(page, table_of(link, "curves"),
               "label=curve|target_ber=at BER|gap_db=gap, dB|slope|"
               "flops_mean=flops|completion_flops=of which charged|leaves=for --leaves|"
               "flops_p99=99%|flops_worst=worst|pareto_mean=Pareto|reason");
}

static void append_tables(buffer *page, const char *name, const json_t *link)
{
    append_folded(
        page, name, "error rates", table_of(link, "points"),
        "label=curve|snr_db=SNR, dB|channels|bit_errors=errors|ber=BER|ber_upper=BER below|"
        "reliable|reduction_flops_mean=reduction|detection_flops_mean=detection");
    append_folded(page, name, "failed trials", table_of(link, "failed_trials"), "message");
}

static void keep_curves_of_points(json_t *link)
{
    static const char *const by_curve[] = {"curve", NULL};
    json_auto_t *left = group_rows(table_of(link, "points"), by_curve);
    json_t *kept = json_array();
    FOR_EACH_ROW (row, table_of(link, "curves")) {
        SCOPED(free_text) char *key = key_text(row, by_curve);
        if (json_object_get(left, key))
            json_array_append(kept, row);
    }
    json_object_set_new(link, "curves", kept);
    json_object_del(link, "blocks");
}

const report_kind ber_report = {
    .takes = "ber",
    .verdicts = append_gaps,
    .tables = append_tables,
    .complete = keep_curves_of_points,
    .overlay = "ber_overlay",
    .draws_iterations = true,
};

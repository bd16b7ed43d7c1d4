/* Bit error rates, and the gaps between their curves. */
#include "analysis/report/html.h"
#include "analysis/report/kinds.h"
#include "analysis/report/report_tables.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/labels.h"
#include "analysis/rows/results.h"
#include "support/scoped.h"

#include <math.h>

static const char gap_columns[] =
    "label=curve|target_ber=at BER|gap_db=gap, dB|slope|flops_mean=flops|"
    "completion_flops=of which charged|leaves=for --leaves|flops_p99=99%|flops_worst=worst|"
    "pareto_mean=Pareto|reason";

static char *title_for(json_t *links)
{
    json_auto_t *points = gather_rows(links, "ber", "points");
    json_auto_t *receivers = group_experiments(points, ~keys_with(OF_METHOD));
    key_set differing = differing_keys(points);
    SCOPED(free_text)
    char *link =
        label_of(json_array_get(points, 0), (KEY_OF(N) | KEY_OF(QAM) | KEY_OF(SNR)) & ~differing);
    size_t count = json_object_size(receivers);
    return format_text("The bit error rate of %zu receiver%s%s%s%s", count, count == 1 ? "" : "s",
                       differing & KEY_OF(SNR) ? " against the SNR" : "", *link ? ": " : "", link);
}

static void append_receiver(buffer *page, const char *topic, const json_t *curve)
{
    html_topic(page, topic);
    html_element(page, "code", get_text(curve, "label"));
    buffer_format(page, " reaches a BER of %g at %s dB", get_real(curve, "target_ber"),
                  estimate_text(curve, "snr_at_target_db", " ± ").text);
    if (!isnan(get_real(curve, "flops_mean")))
        buffer_format(page, ", for %s flops", estimate_value(curve, "flops_mean").text);
    if (!isnan(get_real(curve, "gap_db")) &&
        !text_is(curve, "label", get_text(curve, "reference"))) {
        buffer_text(page, ". Its gap to ");
        html_element(page, "code", get_text(curve, "reference"));
        buffer_format(page, " is %s dB", estimate_text(curve, "gap_db", " ± ").text);
    }
    buffer_text(page, ".</p>\n");
}

/* The row with the least value under a key, among those that have one under `needed`. */
static const json_t *least_in(const json_t *rows, const char *key, const char *needed)
{
    const json_t *least = NULL;
    FOR_EACH_ROW (row, rows)
        if (!isnan(get_real(row, key) + get_real(row, needed)) &&
            !(get_real(row, key) >= get_real(least, key)))
            least = row;
    return least;
}

/* Such a curve may be the best of all, if its errors were too few. */
static void append_unread(buffer *page, const json_t *curves)
{
    json_auto_t *unread = json_array();
    FOR_EACH_ROW (curve, curves)
        if (isnan(get_real(curve, "snr_at_target_db")))
            json_array_append(unread, curve);
    FOR_EACH_ROW (curve, unread) {
        if (curve_index == 0)
            html_topic(page, "Left out of these");
        buffer_text(page, joint(curve_index, json_array_size(unread)));
        html_element(page, "code", get_text(curve, "label"));
    }
    if (json_array_size(unread) > 0)
        buffer_text(page, " could not be read off at that BER, for want of enough errors on both "
                          "sides of it.</p>\n");
}

/* For a run in which no curve crosses the target. */
static void append_highest_snr(buffer *page, const json_t *points)
{
    double snr = NAN;
    json_auto_t *last = json_array();
    FOR_EACH_ROW (row, points)
        snr = fmax(snr, get_real(row, "snr_db"));
    FOR_EACH_ROW (row, points)
        if (get_real(row, "snr_db") == snr &&
            (get_flag(row, "reliable") || !get_flag(row, "importance")))
            json_array_append(last, row);
    const json_t *best = least_in(last, "ber_upper", "snr_db");
    if (!best)
        return;
    html_topic(page, "The lowest rate");
    buffer_format(page, "At %g dB, ", snr);
    html_element(page, "code", get_text(best, "label"));
    buffer_text(page, " has a BER of ");
    html_text(page, estimate_text(best, "ber", " ± ").text);
    buffer_text(page, ". No curve could be read off at the target error rate.</p>\n");
}

/* A run in fixed point has the opening and the tables of the report on hardware. */
static void append_opening(buffer *page, json_t *links)
{
    FOR_EACH_MEMBER (name, link, links) {
        const json_t *curves = table_of(link, "curves");
        const json_t *best = least_in(curves, "snr_at_target_db", "snr_at_target_db"),
                     *cheapest = least_in(curves, "flops_mean", "snr_at_target_db");
        if (report_takes(&hardware_report, link))
            continue;
        if (json_object_size(links) > 1)
            append_run_heading(page, name, link);
        if (best)
            append_receiver(
                page, best == cheapest ? "The least SNR and the fewest flops" : "The least SNR",
                best);
        else
            append_highest_snr(page, table_of(link, "points"));
        if (cheapest && cheapest != best)
            append_receiver(page, "The fewest flops of those that reach it", cheapest);
        append_unread(page, best ? curves : NULL);
    }
}

static void append_gaps(buffer *page, const char *name, const json_t *link)
{
    if (report_takes(&hardware_report, link))
        return;
    append_run_heading(page, name, link);
    html_table(page, table_of(link, "curves"), gap_columns);
}

static void append_tables(buffer *page, const char *name, const json_t *link)
{
    append_folded(page, name, "gaps and flops", table_of(link, "curves"), gap_columns);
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
    .title_for = title_for,
    .opening = append_opening,
    .open_figures = "ber_vs_snr ber_by_receiver gap_vs_flops",
    .verdicts = append_gaps,
    .tables = append_tables,
    .complete = keep_curves_of_points,
    .overlay = "ber_overlay",
    .draws_iterations = true,
};

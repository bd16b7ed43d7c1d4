/* The table that `ber` prints as it goes. */
#include "analysis/receivers/curves.h"
#include "analysis/rows/estimates.h"
#include "harness/cli/commands/ber.h"
#include "results/fields.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>

static const char layout[] = " %9s %9s %10s %9s\n";

static void show_point(const json_t *row)
{
    double channels = get_real(row, "channels"), distinct = get_real(row, "distinct_channels");
    printf("\nSNR %s dB: %.0f channels", brief(get_real(row, "snr_db")).text, channels);
    if (distinct < channels)
        printf(", %.0f distinct", distinct);
    if (get_real(row, "bands") < distinct)
        printf(", in %.0f band%s", get_real(row, "bands"), get_real(row, "bands") > 1 ? "s" : "");
    printf(", %.0f failed%s\n", get_real(row, "failures"),
           get_flag(row, "importance") ? "; importance sampling, with effective errors" : "");
    if (get_real(row, "failures") > 0)
        printf("THE FAILED CHANNELS ARE LEFT OUT OF EVERY CURVE, so the rates may be too low\n");
}

typedef struct {
    mean_text rate, half;
} rate_cells;

/* A rate and its interval have the same power of ten, so that a column reads at a glance. */
static rate_cells rate_cells_of(const json_t *row, bool has_interval)
{
    rate_cells out = {{"-"}, {"-"}};
    double rate = get_real(row, "ber");
    int power = rate > 0 ? (int)floor(log10(rate)) : 0;
    double unit = pow(10, power);
    rounded_mean parts = round_to_interval(rate / unit, get_real(row, "ber_ci95") / unit);
    if (has_interval && *parts.interval.text) {
        snprintf(out.rate.text, sizeof out.rate.text, "%se%+03d", parts.mean.text, power);
        snprintf(out.half.text, sizeof out.half.text, "%se%+03d", parts.interval.text, power);
    } else if (!isnan(rate)) {
        snprintf(out.rate.text, sizeof out.rate.text, "%.1e", rate);
    } else if (!isnan(get_real(row, "ber_upper"))) {
        snprintf(out.rate.text, sizeof out.rate.text, "<%.1e", get_real(row, "ber_upper"));
    }
    return out;
}

static void show_curve(const json_t *row)
{
    bool weighted = get_flag(row, "importance"),
         is_unreliable = weighted && !get_flag(row, "reliable");
    rate_cells cells = rate_cells_of(row, !is_unreliable);
    print_curve_label(get_text(row, "label"));
    printf(layout,
           brief(weighted ? floor(get_real(row, "effective_errors")) : get_real(row, "bit_errors"))
               .text,
           cells.rate.text, is_unreliable ? "unreliable" : cells.half.text,
           estimate_value(row, "reduction_flops_mean").text);
    if (is_unreliable && get_real(row, "effective_errors") >= FEWEST_WEIGHTED_BURSTS)
        printf("  %s\n", get_text(row, "doubt"));
    if (text_is(row, "own_counts", "user") && !isnan(get_real(row, "flops_mean")))
        printf("  these flops are your own, and were not checked\n");
    if (get_real(row, "node_limit_hits") > 0)
        printf("  the node limit cut %.0f searches short, so this is not the closest point\n",
               get_real(row, "node_limit_hits"));
}

void show_ber_rows(const json_t *rows)
{
    if (!rows) {
        print_curve_label("curve");
        printf(layout, "errors", "BER", "+-95%", "reduction");
    }
    FOR_EACH_ROW (row, json_object_get(rows, "points")) {
        if (row_index == 0)
            show_point(row);
        show_curve(row);
    }
}

/* The table that `ber` prints as it goes. */
#include "analysis/receivers/curves.h"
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

static numeral rate_text(const char *prefix, double rate, int decimals)
{
    numeral text = {"-"};
    if (!isnan(rate))
        snprintf(text.text, sizeof text.text, "%s%.*e", prefix, decimals, rate);
    return text;
}

static void show_curve(const json_t *row)
{
    bool seen = !isnan(get_real(row, "ber")), weighted = get_flag(row, "importance");
    numeral half = weighted && !get_flag(row, "reliable")
                       ? (numeral){"unreliable"}
                       : rate_text("", get_real(row, "ber_ci95"), 1);
    print_curve_label(get_text(row, "label"));
    printf(layout,
           brief(weighted ? floor(get_real(row, "effective_errors")) : get_real(row, "bit_errors"))
               .text,
           rate_text(seen ? "" : "<", get_real(row, seen ? "ber" : "ber_upper"), 2).text, half.text,
           brief(get_real(row, "reduction_flops_mean")).text);
    if (weighted && !get_flag(row, "reliable") &&
        get_real(row, "effective_errors") >= FEWEST_WEIGHTED_BURSTS)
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

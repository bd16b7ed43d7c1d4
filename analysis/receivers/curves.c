/* Intervals are by the delta method. SNR points are independent; at one SNR a curve shares its
 * channels with the reference, and their covariance narrows the interval of the gap. */
#include "analysis/receivers/curves.h"

#include "analysis/receivers/pareto.h"
#include "analysis/receivers/word_lengths.h"
#include "analysis/rows/estimates.h"
#include "analysis/rows/experiments.h"
#include "analysis/rows/results.h"
#include "support/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* What the numbers beside it leave of 80 columns. */
enum {
    LABEL_COLUMNS = 38
};

/* Older rows do not say. */
static bool is_reliable(const json_t *row)
{
    return json_object_get(row, "reliable") ? get_flag(row, "reliable")
                                            : get_real(row, "error_channels") >= FEWEST_BURSTS;
}

/* The points of one curve that can be used, by rising SNR. */
static json_t *usable_points(const json_t *points, int curve)
{
    json_t *own = json_array();
    FOR_EACH_ROW (row, points)
        if (get_real(row, "curve") == curve && is_reliable(row))
            insert_sorted(own, row, "snr_db");
    return own;
}

static double log_variance(const json_t *row)
{
    return get_real(row, "ber_variance") / pow(get_real(row, "ber"), 2);
}

/* Student's factor for 95%, which is large only where a file has few channels. */
static double student_factor(const json_t *row)
{
    return fmax(get_real(row, "ber_ci95") / sqrt(get_real(row, "ber_variance")), Z_95);
}

/* Where log BER, taken as straight between two points, last falls through the target. */
typedef struct {
    const json_t *point[2];
    double sensitivity[2]; /* dB for a unit change of log BER at each point */
    double snr;
} crossing;

static crossing find_crossing(const json_t *own, double target)
{
    crossing found = {.snr = NAN};
    for (size_t i = 1; i < json_array_size(own); i++) {
        const json_t *low = json_array_get(own, i - 1), *high = json_array_get(own, i);
        double above = log(get_real(low, "ber") / target),
               below = log(target / get_real(high, "ber"));
        if (above < 0 || below <= 0)
            continue;
        double step = get_real(high, "snr_db") - get_real(low, "snr_db"), fall = above + below;
        found =
            (crossing){.point = {low, high},
                       .sensitivity = {step * below / (fall * fall), step * above / (fall * fall)},
                       .snr = get_real(low, "snr_db") + step * above / fall};
    }
    return found;
}

static double variance_from(const crossing *at, int k)
{
    return pow(at->sensitivity[k], 2) * log_variance(at->point[k]);
}

/* From the variances that each SNR point brings. The points of a file share its channels, so they
 * are taken to err together, which can only widen the interval. */
static double half_width(const crossing *at, const double *variances, int count)
{
    double sum = 0, deviations = 0;
    for (int k = 0; k < count; k++) {
        sum += variances[k];
        deviations += sqrt(variances[k]);
    }
    bool shared = get_real(at->point[0], "distinct_channels") != 1 &&
                  (text_is(at->point[0], "ensemble", "file") ||
                   get_flag(at->point[0], "same_channels_at_each_snr"));
    return student_factor(at->point[0]) * (shared ? deviations : sqrt(sum));
}

/* The covariance is known only with the reference of the run. Without it the interval is wider. */
static double gap_half_width(const crossing *own, const crossing *reference, bool is_paired)
{
    double variances[] = {variance_from(own, 0), variance_from(own, 1), variance_from(reference, 0),
                          variance_from(reference, 1)};
    for (int k = 0; is_paired && k < 4; k++) {
        const json_t *mine = own->point[k / 2], *theirs = reference->point[k % 2];
        if (get_real(mine, "snr_db") != get_real(theirs, "snr_db"))
            continue;
        double apart = variances[k / 2] + variances[2 + k % 2];
        double joint = apart - 2 * own->sensitivity[k / 2] * reference->sensitivity[k % 2] *
                                   get_real(mine, "ber_covariance") /
                                   (get_real(mine, "ber") * get_real(theirs, "ber"));
        variances[k / 2] = joint < 1e-12 * apart ? 0 : joint;
        variances[2 + k % 2] = 0;
    }
    return half_width(own, variances, LENGTH(variances));
}

double slope_between(const json_t *low, const json_t *high, double *half)
{
    double run = (get_real(high, "snr_db") - get_real(low, "snr_db")) * M_LN10 / 10;
    *half = student_factor(high) * sqrt(log_variance(low) + log_variance(high)) / run;
    return log(get_real(low, "ber") / get_real(high, "ber")) / run;
}

/* Between the last two usable points. */
static void put_slope(json_t *row, const json_t *own)
{
    size_t count = json_array_size(own);
    const json_t *low = json_array_get(own, count - 2), *high = json_array_get(own, count - 1);
    double half;
    put_real(row, "slope", slope_between(low, high, &half));
    put_real(row, "slope_ci95", half);
    put_real(row, "slope_from_db", get_real(low, "snr_db"));
    put_real(row, "slope_to_db", low ? get_real(high, "snr_db") : NAN);
}

/* The row that speaks for a curve: one where a search was cut short if there is any, so that the
 * whole curve loses the name ML, and otherwise the last. */
static const json_t *sample_row(const json_t *points, int curve)
{
    const json_t *sample = NULL;
    FOR_EACH_ROW (row, points)
        if (get_real(row, "curve") == curve && !(get_real(sample, "node_limit_hits") > 0))
            sample = row;
    return sample;
}

static void put_gap(json_t *row, const crossing *own, const crossing *reference)
{
    double variances[] = {variance_from(own, 0), variance_from(own, 1)};
    put_real(row, "snr_at_target_db", own->snr);
    put_real(row, "snr_at_target_ci95", half_width(own, variances, LENGTH(variances)));
    put_real(row, "crossing_from_db", get_real(own->point[0], "snr_db"));
    put_real(row, "crossing_to_db", get_real(own->point[1], "snr_db"));
    put_real(row, "gap_db", own->snr - reference->snr);
    put_real(row, "gap_ci95", gap_half_width(own, reference, true));
    put_text(row, "reason",
             isnan(own->snr) ? "no two points with enough errors lie on both sides of the target"
             : isnan(reference->snr) ? "the reference does not cross the target"
                                     : NULL);
}

const json_t *excess_of(const json_t *blocks, const json_t *point)
{
    FOR_EACH_ROW (row, blocks)
        if (get_real(row, "curve") == get_real(point, "curve") &&
            get_real(row, "snr_db") == get_real(point, "snr_db"))
            return json_object_get(row, "excess");
    return NULL;
}

static void put_gap_blocks(json_t *row, const json_t *blocks, const crossing *own,
                           const crossing *reference)
{
    const json_t *excess[2][2];
    size_t count = json_array_size(excess_of(blocks, own->point[0]));
    for (int k = 0; k < 4; k++) {
        excess[k / 2][k % 2] = excess_of(blocks, (k / 2 ? reference : own)->point[k % 2]);
        count = json_array_size(excess[k / 2][k % 2]) == count ? count : 0;
    }
    json_t *parts = count ? json_array() : json_null();
    for (size_t b = 0; b < count; b++) {
        double part = 0;
        for (int k = 0; k < 2; k++)
            part += own->sensitivity[k] * json_number_value(json_array_get(excess[0][k], b)) -
                    reference->sensitivity[k] * json_number_value(json_array_get(excess[1][k], b));
        json_array_append_new(parts, json_real(part));
    }
    json_object_set_new(row, "gap_blocks", parts);
}

static void put_flops(json_t *row, const json_t *at)
{
    double scheduled = get_real(at, "flops_worst_case");
    put_real(row, "flops_snr_db", get_real(at, "snr_db"));
    put_real(row, "flops_mean", get_real(at, "flops_mean"));
    put_real(row, "flops_ci95", get_real(at, "flops_ci95"));
    put_real(row, "flops_p99", get_real(at, "flops_p99"));
    put_real(row, "reduction_flops_mean", get_real(at, "reduction_flops_mean"));
    copy_keys(row, at, (const char *[]){"leaves", "completion_flops", NULL});
    put_real(row, "flops_worst", isnan(scheduled) ? get_real(at, "flops_max") : scheduled);
    put_flag(row, "worst_is_scheduled", !isnan(scheduled));
}

/* Against the same schedule in doubles; null for a curve that is not in fixed point. */
static void put_loss(json_t *row, const json_t *points, int curve, const crossing *own,
                     int reference)
{
    key_set words = KEY_OF(WORD_LENGTH) | KEY_OF(INTEGER_BITS) | KEY_OF(SKIP_OVERFLOW);
    static const char *const costs[] = {"clipped_share", "reduction_real_mults_mean",
                                        "reduction_real_mults_max",
                                        "reduction_real_mults_worst_case", NULL};
    const json_t *sample = sample_row(points, curve), *twin = NULL;
    for (int c = 0; !isnan(get_real(sample, "word_length")) && (twin = sample_row(points, c)); c++)
        if (isnan(get_real(twin, "word_length")) &&
            same_experiment(twin, sample, words | KEY_OF(SNR)))
            break;
    int twin_curve = twin ? (int)get_real(twin, "curve") : -1;
    json_auto_t *twin_points = usable_points(points, twin_curve);
    crossing base = find_crossing(twin_points, get_real(row, "target_ber"));
    copy_keys(row, own->point[1] ? own->point[1] : sample, costs);
    put_text(row, "in_doubles", twin ? get_text(twin, "label") : NULL);
    put_real(row, "loss_db", own->snr - base.snr);
    put_real(row, "loss_ci95", gap_half_width(own, &base, twin_curve == reference));
}

json_t *summarise_curves(const json_t *points, const json_t *blocks, int reference,
                         double target_ber)
{
    json_t *curves = json_array();
    json_auto_t *reference_points = usable_points(points, reference);
    crossing base = find_crossing(reference_points, target_ber);
    const json_t *sample;
    for (int curve = 0; (sample = sample_row(points, curve)); curve++) {
        json_t *row = add_row(curves);
        json_auto_t *own = usable_points(points, curve);
        crossing at = find_crossing(own, target_ber);
        copy_keys(row, sample, (const char *[]){"curve", "label", NULL});
        copy_parameters(row, sample, ~(keys_with(FROM_CONTEXT) | KEY_OF(SNR)));
        put_text(row, "reference", get_text(sample_row(points, reference), "label"));
        put_real(row, "target_ber", target_ber);
        put_gap(row, &at, &base);
        put_gap_blocks(row, blocks, &at, &base);
        put_slope(row, own);
        put_flops(row, at.point[1] ? at.point[1] : sample);
        put_loss(row, points, curve, &at, reference);
    }
    mark_front(curves, "flops_mean", "gap", "pareto_mean");
    mark_front(curves, "flops_worst", "gap", "pareto_worst");
    mark_least_word_lengths(curves);
    return curves;
}

void print_curve_label(const char *label)
{
    if (strlen(label) > LABEL_COLUMNS)
        printf("%s\n%*s", label, LABEL_COLUMNS, "");
    else
        printf("%-*s", LABEL_COLUMNS, label);
}

static void print_gaps(const json_t *curves)
{
    static const char layout[] = " %13s %13s %13s\n";
    const json_t *first = json_array_get(curves, 0);
    printf("\nBER %g, against %s:\n", get_real(first, "target_ber"), get_text(first, "reference"));
    print_curve_label("curve");
    printf(layout, "SNR dB", "gap dB", "slope");
    FOR_EACH_ROW (row, curves) {
        print_curve_label(get_text(row, "label"));
        printf(layout, estimate_text(row, "snr_at_target_db", " +-").text,
               estimate_text(row, "gap_db", " +-").text, estimate_text(row, "slope", " +-").text);
    }
}

static void print_flops(const json_t *curves)
{
    static const char layout[] = " %13s%s %12s%s\n";
    printf("\nFlops for each channel (* on the Pareto front of gap and flops):\n");
    print_curve_label("curve");
    printf(layout, "mean", " ", "worst", "");
    FOR_EACH_ROW (row, curves) {
        print_curve_label(get_text(row, "label"));
        printf(layout, estimate_value(row, "flops_mean").text,
               get_flag(row, "pareto_mean") ? "*" : " ", brief(get_real(row, "flops_worst")).text,
               get_flag(row, "pareto_worst") ? "*" : "");
        if (*get_text(row, "leaves") && !isnan(get_real(row, "flops_mean")))
            printf("  with %s of your own count, and %s charged for --leaves %s\n",
                   brief(get_real(row, "reduction_flops_mean")).text,
                   brief(get_real(row, "completion_flops")).text, get_text(row, "leaves"));
    }
}

void print_curves(const json_t *curves)
{
    print_gaps(curves);
    print_flops(curves);
    print_word_lengths(curves);
}
